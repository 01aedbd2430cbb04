// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <set>

namespace ns3::minmax
{

namespace
{

/// The sections Graph and Terminals of one file.
class StpSections
{
  public:
    explicit StpSections(TopologyDraft& draft)
        : m_draft(draft)
    {
    }

    void ReadGraphLine(const std::string& keyword, const std::vector<std::string_view>& words)
    {
        if (keyword == "nodes" && words.size() == 2 && m_draft.nodes.GetSize() == 0)
        {
            m_draft.AddNumberedNodes(ParseCount(words[1], "the number of nodes"), 1);
        }
        else if ((keyword == "edges" || keyword == "arcs") && words.size() == 2)
        {
            m_declared = m_declared.value_or(0) + ParseCount(words[1], "the number of links");
        }
        else if (keyword == "e" && words.size() == 4)
        {
            m_draft.AddEdge(GetNode(words[1]),
                            GetNode(words[2]),
                            ParseNumber(words[3], "a weight"));
            ++m_listed;
        }
        else if ((keyword == "a" || keyword == "aa") && (words.size() == 4 || words.size() == 5))
        {
            m_draft.AddArc(GetNode(words[1]), GetNode(words[2]), ParseNumber(words[3], "a weight"));
            if (words.size() == 5)
            {
                m_draft.AddArc(GetNode(words[2]),
                               GetNode(words[1]),
                               ParseNumber(words[4], "a weight"));
            }
            ++m_listed;
        }
        else if (!IsOneOf(keyword, "nodes edges arcs e a aa") && !ToNumber(keyword))
        {
            SkipKey(words[0]);
        }
        else
        {
            throw InputError("expected Nodes N once, Edges M, Arcs M, 'E u v w' or 'A u v w'");
        }
    }

    void ReadTerminalLine(const std::string& keyword, const std::vector<std::string_view>& words)
    {
        if (keyword == "terminals" && words.size() == 2)
        {
            m_declared = ParseCount(words[1], "the number of terminals");
        }
        else if ((keyword == "t" || keyword == "tp") && words.size() >= 2)
        {
            m_draft.terminals.push_back(GetNode(words[1]));
            ++m_listed;
        }
        else if ((keyword == "root" || keyword == "rootp") && words.size() == 2)
        {
            m_draft.root = GetNode(words[1]);
        }
        else if (!IsOneOf(keyword, "terminals t tp root rootp") && !ToNumber(keyword))
        {
            SkipKey(words[0]);
        }
        else
        {
            throw InputError("expected Terminals K, 'T v' or 'Root v'");
        }
    }

    void EndSection()
    {
        if (m_declared && *m_declared != m_listed)
        {
            throw InputError("the section declares " + CountOf(*m_declared, "line") + " but has " +
                             std::to_string(m_listed));
        }
        if (!m_skippedKeys.empty())
        {
            m_draft.Warn("skipped the lines that start with " +
                         CiteAll({m_skippedKeys.begin(), m_skippedKeys.end()}));
        }
        m_skippedKeys.clear();
        m_declared.reset();
        m_listed = 0;
    }

  private:
    /// Collections add keys of their own. If one stands for links, the section's count shows it.
    void SkipKey(std::string_view key)
    {
        if (IsOneOf(ToLower(key), "section eof"))
        {
            throw InputError("the section before this line has no END");
        }
        m_skippedKeys.emplace(key);
    }

    Vertex GetNode(std::string_view word) const
    {
        const uint64_t number = ParseCount(word, "a node");
        if (number < 1 || number > m_draft.nodes.GetSize())
        {
            throw InputError("node " + Cite(word) + " is not among the " +
                             CountOf(m_draft.nodes.GetSize(), "declared node"));
        }
        return number - 1;
    }

    TopologyDraft& m_draft;
    std::optional<uint64_t> m_declared;
    uint64_t m_listed{0};
    std::set<std::string> m_skippedKeys;
};

} // namespace

bool
IsStp(std::string_view head)
{
    const std::string first = ToLower(GetFirstLine(head));
    const auto words = SplitWords(first);
    return (StartsWith(first, "33d32945 ") && first.find("stp") != std::string::npos) ||
           (words.size() == 2 && words[0] == "section" &&
            IsOneOf(words[1], "comment comments graph"));
}

void
ReadStp(TextInput& input, TopologyDraft& draft)
{
    ChooseWeight({{"weight", true}}, draft);
    StpSections sections(draft);
    std::string section;
    std::vector<std::string_view> words;
    while (NextWords(input, words))
    {
        const std::string keyword = ToLower(words[0]);
        if (keyword == "end")
        {
            sections.EndSection();
            section.clear();
        }
        else if (section == "graph")
        {
            sections.ReadGraphLine(keyword, words);
        }
        else if (section == "terminals")
        {
            sections.ReadTerminalLine(keyword, words);
        }
        else if (keyword == "section" && words.size() > 1)
        {
            section = ToLower(words[1]);
        }
        else if (keyword == "eof")
        {
            return;
        }
        else if (section.empty() && keyword != "33d32945")
        {
            throw InputError("expected SECTION or EOF, not " + Cite(words[0]));
        }
    }
    if (!section.empty())
    {
        throw InputError("the file is cut short: section " + Cite(section) + " has no END");
    }
    draft.Warn("the file does not end with EOF, and may be cut short");
}

} // namespace ns3::minmax
