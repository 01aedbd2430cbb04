// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// The words of GML: keys, numbers, brackets, and strings with their quotes.
class GmlWords
{
  public:
    explicit GmlWords(std::string_view text)
        : m_rest(text)
    {
    }

    /// \return the next word, or an empty one at the end
    std::string_view Next()
    {
        constexpr std::string_view SPACE = " \t\r\n\f\x1A";
        Skip(m_rest.find_first_not_of(SPACE));
        while (StartsWith(m_rest, "#"))
        {
            Skip(m_rest.find_first_of("\r\n"));
            Skip(m_rest.find_first_not_of(SPACE));
        }
        if (StartsWith(m_rest, "\""))
        {
            return Skip(std::min(m_rest.find('"', 1), m_rest.size()) + 1);
        }
        return Skip(std::max<size_t>(1, m_rest.find_first_of(" \t\r\n[]")));
    }

  private:
    std::string_view Skip(size_t length)
    {
        const std::string_view skipped = m_rest.substr(0, length);
        m_rest.remove_prefix(skipped.size());
        return skipped;
    }

    std::string_view m_rest;
};

bool
IsGmlKey(std::string_view word)
{
    const auto isAllowed = [](char c) {
        return IsDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    };
    return !word.empty() && !IsDigit(word[0]) && std::all_of(word.begin(), word.end(), isAllowed);
}

/// A node or an edge, without the lists inside it.
struct GmlRecord
{
    std::string_view start; ///< Its key, which shows where it is in the text.
    std::vector<std::pair<std::string_view, std::string_view>> values;

    std::string_view Get(std::string_view key) const
    {
        const auto hasKey = [key](const auto& entry) { return entry.first == key; };
        const auto entry = std::find_if(values.begin(), values.end(), hasKey);
        return entry == values.end() ? std::string_view() : entry->second;
    }
};

/// Reads one document.
class GmlReader
{
  public:
    GmlReader(std::string_view text, TopologyDraft& draft)
        : m_words(text),
          m_draft(draft)
    {
    }

    void Read()
    {
        ReadList({}, 0);
        AddNodes();
        const size_t declared = m_draft.nodes.GetSize();
        m_current = {};
        if (!m_edges.empty())
        {
            AddEdges();
        }
        m_draft.WarnOfUndeclaredNodes(declared);
    }

    /// \return the word to blame for an error, if any
    std::string_view GetCurrent() const
    {
        return m_current;
    }

  private:
    /// Read the list that a key has opened, or at depth 0 the whole file.
    GmlRecord ReadList(std::string_view start, size_t depth)
    {
        m_draft.CheckNesting(depth);
        GmlRecord record{start, {}};
        for (auto key = m_words.Next(); key != (depth == 0 ? "" : "]"); key = m_words.Next())
        {
            const std::string_view value = m_words.Next();
            m_current = key;
            if (value.empty())
            {
                throw InputError("the GML is cut short");
            }
            if (!IsGmlKey(key) || value == "]")
            {
                throw InputError("expected a key and its value, not " + Cite(key));
            }
            if (value == "[")
            {
                Keep(ReadList(key, depth + 1), start, depth);
            }
            else
            {
                const bool isString = value.size() > 1 && value[0] == '"';
                record.values.emplace_back(key,
                                           isString ? value.substr(1, value.size() - 2) : value);
            }
        }
        return record;
    }

    void Keep(GmlRecord record, std::string_view parent, size_t depth)
    {
        if (depth == 0 && record.start == "graph")
        {
            if (m_isDirected)
            {
                throw InputError("the file holds more than one graph; keep one");
            }
            m_isDirected = ToNumber(record.Get("directed")).value_or(0) != 0;
        }
        else if (depth == 1 && parent == "graph" && IsOneOf(record.start, "node edge"))
        {
            (record.start == "node" ? m_nodes : m_edges).push_back(std::move(record));
        }
    }

    /// NetworkX numbers the ids afresh and keeps the names as labels. Where those are numbers too,
    /// --source would otherwise find the wrong node.
    void AddNodes()
    {
        std::set<std::string_view> labels;
        const bool usesLabels = std::all_of(m_nodes.begin(), m_nodes.end(), [&](const auto& node) {
            return IsDigits(node.Get("label")) && labels.insert(node.Get("label")).second;
        });
        if (usesLabels && !m_nodes.empty())
        {
            m_draft.Explain("ids from the nodes' labels, which are numbers");
        }
        for (const GmlRecord& node : m_nodes)
        {
            m_current = node.start;
            const Vertex vertex = m_draft.AddNode(node.Get(usesLabels ? "label" : "id"));
            if (!m_vertices.emplace(node.Get("id"), vertex).second)
            {
                throw InputError("a second node has the id " + Cite(node.Get("id")));
            }
        }
    }

    Vertex FindEnd(std::string_view id)
    {
        const auto [entry, isNew] = m_vertices.emplace(id, 0);
        if (isNew && m_draft.nodes.Find(id))
        {
            throw InputError("no node has the id " + Cite(id));
        }
        return entry->second = isNew ? m_draft.AddNode(id) : entry->second;
    }

    void AddEdges()
    {
        AttributeSurvey survey;
        for (const GmlRecord& edge : m_edges)
        {
            for (const auto& [key, value] : edge.values)
            {
                if (!IsOneOf(key, "source target"))
                {
                    survey[std::string(key)] |= ToNumber(value).has_value();
                }
            }
        }
        const std::string name = ChooseSurveyedWeight(survey, m_draft);
        const std::string cited = Cite(name);
        for (const GmlRecord& edge : m_edges)
        {
            m_current = edge.start;
            const Vertex tail = FindEnd(edge.Get("source"));
            const Vertex head = FindEnd(edge.Get("target"));
            const std::string_view text = edge.Get(name);
            m_draft.AddLink(tail,
                            head,
                            text.empty() ? std::nullopt : std::optional(ParseNumber(text, cited)),
                            m_isDirected.value_or(false));
        }
    }

    GmlWords m_words;
    TopologyDraft& m_draft;
    std::string_view m_current;
    std::optional<bool> m_isDirected; ///< Known once the graph has been read.
    std::vector<GmlRecord> m_nodes;
    std::vector<GmlRecord> m_edges;
    std::map<std::string_view, Vertex> m_vertices; ///< By GML's id.
};

} // namespace

bool
IsGml(std::string_view head)
{
    // Keys such as Creator and Version may come first.
    GmlWords words(head);
    for (std::string_view key = words.Next(); IsGmlKey(key); key = words.Next())
    {
        if (words.Next() == "[")
        {
            const std::string_view inner = words.Next();
            return key == "graph" && (IsGmlKey(inner) || inner == "]");
        }
    }
    return false;
}

void
ReadGml(TextInput& input, TopologyDraft& draft)
{
    const std::string text = input.ReadAll();
    GmlReader reader(text, draft);
    try
    {
        reader.Read();
    }
    catch (const InputError&)
    {
        if (const std::string_view word = reader.GetCurrent(); !word.empty())
        {
            input.SetLineNumber(
                1 + CountLineEnds({text.data(), static_cast<size_t>(word.data() - text.data())}));
        }
        throw;
    }
}

} // namespace ns3::minmax
