// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-clock-time.h"
#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-json-document.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-row-reader.h"
#include "ns3/minmax-table-columns.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>
#include <utility>

namespace ns3::minmax
{

namespace
{

size_t
ChooseK7Weight(const std::vector<std::string>& names, TopologyDraft& draft)
{
    std::vector<LinkAttribute> attributes;
    attributes.reserve(names.size());
    for (const std::string& name : names)
    {
        const bool isSetting =
            IsOneOf(SimplifyName(name), "datetime src dst channel channels txcount transactionid");
        attributes.push_back({name, !isSetting});
    }
    return ChooseWeight(attributes, draft);
}

/**
 * Counts the bursts that each node sent. Only those that were heard have rows, but in each round of
 * a measurement every node sends one on every channel. So the sender that was heard most often on
 * a channel shows how many rounds there were.
 */
class BurstCounter
{
  public:
    void Add(Vertex sender, Vertex receiver, std::string_view channel, std::string_view time)
    {
        const auto number = ToNumber(channel);
        const std::string name = number ? FormatNumber(*number) : std::string(channel);
        const auto clock = ToClockSeconds(time);
        m_heard[{name, sender}].emplace_back(clock ? *clock : ToNumber(time).value_or(0), receiver);
    }

    /// \return the bursts of one node, over all rounds and channels
    size_t Count(const Json& listedChannels, TopologyDraft& draft)
    {
        size_t rounds = 0;
        std::set<std::string> channels;
        for (auto& [channelAndSender, receptions] : m_heard)
        {
            channels.insert(channelAndSender.first);
            rounds = std::max(rounds, CountBursts(receptions));
        }
        std::set<std::string> listed;
        std::transform(listedChannels.begin(),
                       listedChannels.end(),
                       std::inserter(listed, listed.end()),
                       ToNodeId);
        // Rows that sum up several channels name none of those that the first line lists.
        if (listed.size() > channels.size() &&
            std::includes(listed.begin(), listed.end(), channels.begin(), channels.end()))
        {
            draft.Warn("no row names " + CountOf(listed.size() - channels.size(), "channel") +
                       " that the first line lists; the bursts there count as lost");
            channels = listed;
        }
        draft.Explain("each arc's weight is its mean over " + CountOf(rounds, "round") + " on " +
                      CountOf(channels.size(), "channel") + ", where a burst without a row is 0");
        return rounds * channels.size();
    }

  private:
    using Reception = std::pair<double, Vertex>; ///< The time and the receiver.

    static size_t CountBursts(std::vector<Reception>& receptions)
    {
        // A row bears the time of its receiver's first packet, and a burst lasts some 10 s.
        constexpr double LONGEST_BURST_SECONDS = 30;
        std::stable_sort(receptions.begin(), receptions.end(), [](const auto& a, const auto& b) {
            return a.first < b.first;
        });
        size_t bursts = 0;
        double start = 0;
        std::set<Vertex> receivers;
        for (const auto& [seconds, receiver] : receptions)
        {
            if (bursts == 0 || seconds > start + LONGEST_BURST_SECONDS ||
                !receivers.insert(receiver).second)
            {
                ++bursts;
                start = seconds;
                receivers = {receiver};
            }
        }
        return bursts;
    }

    std::map<std::pair<std::string, Vertex>, std::vector<Reception>> m_heard;
};

/// \return the list of channels in a trace's first line, or null
Json
ReadK7Channels(TextInput& input, const TopologyDraft& draft)
{
    std::string_view line;
    do
    {
        if (!input.NextLine(line))
        {
            return nullptr;
        }
    } while (!StartsWith(Trim(line), "{"));
    CheckJsonNesting(line, draft);
    const Json settings = Json::parse(line, nullptr, false);
    const Json& channels = GetMember(settings, "channels");
    return channels.is_array() ? channels : Json();
}

} // namespace

bool
IsK7(std::string_view head)
{
    const auto lines = GetFirstLines(head, 2);
    return lines.size() == 2 && lines[0].front() == '{' && lines[0].back() == '}' &&
           ToLower(lines[1]).find("src") != std::string::npos;
}

void
ReadK7(TextInput& input, TopologyDraft& draft)
{
    const Json channels = ReadK7Channels(input, draft);
    RowReader reader(input, ',', draft.limits);
    if (!reader.NextData())
    {
        throw InputError("a K7 trace has a line of JSON and then a table");
    }
    const auto& cells = reader.GetCells();
    const TableColumns columns({cells.begin(), cells.end()});
    const std::vector<std::string>& names = columns.GetNames();
    const auto findColumn = [&names](std::string_view list) -> size_t {
        const auto isWanted = [list](const auto& name) {
            return IsOneOf(SimplifyName(name), list);
        };
        return std::find_if(names.begin(), names.end(), isWanted) - names.begin();
    };
    const size_t source = columns.Get(TableColumns::SOURCE);
    const size_t target = columns.Get(TableColumns::TARGET);
    const size_t channel = findColumn("channel channels");
    const size_t time = findColumn("datetime");
    const size_t weight = ChooseK7Weight(names, draft);
    const std::string weightName = Cite(draft.topology.weight);
    const bool isDeliveryRatio = HasWord(draft.topology.weight, "pdr prr");
    const auto getCell = [&cells](size_t i) { return i < cells.size() ? cells[i] : ""; };

    std::map<std::pair<Vertex, Vertex>, std::pair<double, double>> sumsAndCounts;
    BurstCounter bursts;
    size_t rowsWithoutEnds = 0;
    while (reader.NextData())
    {
        if (cells.size() > names.size())
        {
            throw InputError("the row has more cells than the header");
        }
        if (getCell(source).empty() || getCell(target).empty())
        {
            ++rowsWithoutEnds;
            continue;
        }
        const Vertex tail = draft.AddNode(getCell(source));
        const Vertex head = draft.AddNode(getCell(target));
        if (isDeliveryRatio)
        {
            bursts.Add(tail, head, getCell(channel), getCell(time));
        }
        if (getCell(weight).empty())
        {
            draft.AddArc(tail, head, std::nullopt);
        }
        else if (const double value = ParseNumber(getCell(weight), weightName);
                 value != draft.options.noLink)
        {
            auto& [sum, count] = sumsAndCounts[{tail, head}];
            sum += value;
            ++count;
            if (!std::isfinite(sum))
            {
                throw InputError("the values of one link are too large to average");
            }
        }
    }
    const auto sent = static_cast<double>(isDeliveryRatio ? bursts.Count(channels, draft) : 0);
    for (const auto& [ends, sumAndCount] : sumsAndCounts)
    {
        const auto& [sum, count] = sumAndCount;
        draft.AddArc(ends.first, ends.second, sum / (isDeliveryRatio ? sent : count));
    }
    if (!isDeliveryRatio)
    {
        draft.Explain("each arc's weight is the mean of its rows, over all times and channels");
    }
    if (rowsWithoutEnds > 0)
    {
        draft.Warn("skipped " + CountOf(rowsWithoutEnds, "row") +
                   " without a sender or a receiver");
    }
}

} // namespace ns3::minmax
