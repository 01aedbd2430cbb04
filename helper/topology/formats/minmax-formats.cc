// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"

#include "ns3/minmax-id-escape.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-similar-ids.h"
#include "ns3/minmax-text.h"

#include <algorithm>
#include <array>

namespace ns3::minmax
{

namespace
{

struct Format
{
    std::string_view name;
    bool (*recognises)(std::string_view head); ///< May be null.
    void (*read)(TextInput& input, TopologyDraft& draft);
};

#define MINMAX_TESTED_ROW(name, test, reader) Format{name, test, reader},
#define MINMAX_UNTESTED_ROW(name, reader) Format{name, nullptr, reader},
constexpr std::array FORMATS{MINMAX_FORMATS(MINMAX_TESTED_ROW, MINMAX_UNTESTED_ROW)};
#undef MINMAX_TESTED_ROW
#undef MINMAX_UNTESTED_ROW

std::string
ListFormats()
{
    std::string list;
    for (const Format& format : FORMATS)
    {
        list += (list.empty() ? "" : ", ") + std::string(format.name);
    }
    return list;
}

void
ReadInItsFormat(TextInput& input, TopologyDraft& draft)
{
    const std::string head = input.PeekHead();
    if (Trim(head).empty() && input.IsWhollyPeeked())
    {
        throw InputError("the file is empty");
    }
    const std::string& wanted = draft.options.input;
    const bool mayBeAny = !HasPlainArcHeader(head);
    for (const Format& format : FORMATS)
    {
        if (wanted.empty() ? mayBeAny && format.recognises != nullptr && format.recognises(head)
                           : wanted == format.name)
        {
            format.read(input, draft);
            return;
        }
    }
    if (!wanted.empty())
    {
        throw InputError("--input must be one of " + ListFormats() + ", not " + Cite(wanted));
    }
    if (const std::string_view foreign = NameForeignFormat(head); !foreign.empty() && mayBeAny)
    {
        throw InputError("this looks like " + std::string(foreign) +
                         "; save it as a table source,target,weight or id,x,y, or in another of " +
                         ListReadFormats());
    }
    ReadTable(input, draft);
}

} // namespace

void
ReadTopologyFile(std::istream& stream, const std::string& fileName, TopologyDraft& draft)
{
    TextInput input(stream, draft.options.encoding, draft.limits);
    try
    {
        ReadInItsFormat(input, draft);
        input.SetLineNumber(0);
        if (draft.nodes.GetSize() == 0)
        {
            throw InputError("the file lists no nodes");
        }
        if (draft.linksWithValue == 0 && draft.linksWithoutValue > 0)
        {
            throw InputError("no link has a value for " + Cite(draft.topology.weight));
        }
    }
    catch (const InputError& error)
    {
        const size_t line = input.GetLineNumber();
        const std::string cause = error.what();
        throw InputError(fileName + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause +
                         (input.IsBinary() ? "; " + ListReadFormats() : ""));
    }
    const auto& names = draft.nodes.GetNames();
    const auto foreign = input.IsEncodingGuessed()
                             ? std::find_if_not(names.begin(), names.end(), IsAllAscii)
                             : names.end();
    if (foreign != names.end())
    {
        draft.Warn("the file is not UTF-8 and was read as Windows-1252; if ids such as " +
                   Cite(*foreign) + " look wrong, name its character set with --encoding");
    }
    // Where ids repeat, a second spelling makes a second node, and nothing else would show it.
    const Topology& topology = draft.topology;
    const bool doIdsRepeat =
        !topology.arcs.empty() || !topology.moves.empty() || !topology.presence.empty();
    if (const auto similar = doIdsRepeat ? FindSimilarIds(draft.nodes) : std::nullopt)
    {
        draft.Warn("the ids " + Cite(similar->first) + " and " + Cite(similar->second) +
                   " look alike, but are two nodes");
    }
    if (draft.linksWithoutValue > 0)
    {
        draft.Warn("skipped " + CountOf(draft.linksWithoutValue, "link") + " without a value for " +
                   Cite(draft.topology.weight));
    }
}

std::vector<std::string>
GetFormatNames()
{
    std::vector<std::string> names;
    for (const Format& format : FORMATS)
    {
        names.emplace_back(format.name);
    }
    return names;
}

std::string
ListReadFormats()
{
    return "the formats that are read: " + ListFormats();
}

bool
NextWords(TextInput& input, std::vector<std::string_view>& words)
{
    words.clear();
    std::string_view line;
    while (words.empty() && input.NextLine(line))
    {
        words = SplitWords(line);
        const auto isComment = [](std::string_view word) { return StartsWith(word, "#"); };
        words.erase(std::find_if(words.begin(), words.end(), isComment), words.end());
    }
    return !words.empty();
}

bool
HasPlainArcHeader(std::string_view head)
{
    const std::string columns = "source,target,weight";
    return StartsWith(head, columns + "\n") ||
           StartsWith(head, columns + "," + std::string(ID_ESCAPE_COLUMN) + "\n");
}

std::string
DescribeUnknownFormat(const std::string& cause)
{
    return cause + "; for a table, name its columns with --columns or its kind with --input; " +
           ListReadFormats();
}

std::vector<std::string_view>
GetFirstLines(std::string_view head, size_t most)
{
    std::vector<std::string_view> lines;
    while (!head.empty() && lines.size() < most)
    {
        const size_t length = std::min(head.find_first_of("\r\n"), head.size());
        const std::string_view line = Trim(head.substr(0, length));
        if (!line.empty() && line[0] != '#')
        {
            lines.push_back(line);
        }
        head.remove_prefix(std::min(length + 1, head.size()));
    }
    return lines;
}

std::string_view
GetFirstLine(std::string_view head)
{
    const auto lines = GetFirstLines(head, 1);
    return lines.empty() ? std::string_view() : lines[0];
}

} // namespace ns3::minmax
