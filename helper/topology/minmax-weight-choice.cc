// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-weight-choice.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

namespace ns3::minmax
{

namespace
{

/// Such words turn a name round: a "loss rate" is not a rate that one wants more of.
bool
HasAdverseWord(std::string_view name)
{
    return HasWord(
        name,
        "loss error errors drop failure fail outage collision retry retransmission delay "
        "latency cost noise interference attenuation time inverse inv std stddev "
        "variance used usage utilization utilisation");
}

/// \return the attributes whose name is the wanted one: exactly, or else apart from spelling
std::vector<size_t>
FindNamed(const std::vector<LinkAttribute>& attributes, const std::string& wanted)
{
    std::vector<size_t> exact;
    std::vector<size_t> alike;
    const std::string simple = SimplifyName(wanted);
    for (size_t i = 0; i < attributes.size(); ++i)
    {
        const std::string& name = attributes[i].name;
        if (name == wanted)
        {
            exact.push_back(i);
        }
        else if (!simple.empty() &&
                 (SimplifyName(name) == simple ||
                  SimplifyName(name.substr(0, name.find_first_of("(["))) == simple))
        {
            alike.push_back(i);
        }
    }
    return exact.empty() ? alike : exact;
}

} // namespace

size_t
ChooseWeight(const std::vector<LinkAttribute>& attributes, TopologyDraft& draft)
{
    std::vector<size_t> candidates;
    std::vector<std::string> names;
    for (size_t i = 0; i < attributes.size(); ++i)
    {
        const std::string simple = SimplifyName(attributes[i].name);
        if (attributes[i].hasNumbers && !simple.empty() &&
            !IsOneOf(simple, "id key index unnamed0 linkid edgeid"))
        {
            candidates.push_back(i);
            names.push_back(attributes[i].name);
        }
    }
    const std::string& wanted = draft.options.weight;
    std::vector<size_t> chosen = FindNamed(attributes, wanted.empty() ? "weight" : wanted);
    if (chosen.size() > 1)
    {
        throw InputError("the links have several values called " +
                         Cite(attributes[chosen[0]].name));
    }
    if (chosen.empty() && !wanted.empty())
    {
        throw InputError("no link has a value called " + Cite(wanted) +
                         (names.empty() ? ", nor any other number to serve as a weight"
                                        : "; --weight can be " + CiteAll(names)));
    }
    if (chosen.empty() && candidates.size() != 1)
    {
        throw InputError(names.empty() ? "the links have no number to serve as a weight"
                                       : "several candidate weights; choose with --weight: " +
                                             CiteAll(names));
    }
    const size_t index = chosen.empty() ? candidates[0] : chosen[0];
    draft.topology.weight = attributes[index].name;
    if (wanted.empty() && attributes.size() > 1 && (chosen.empty() || candidates.size() > 1))
    {
        draft.Explain("weight " + Cite(draft.topology.weight) +
                      (chosen.empty() ? ", the links' only number"
                                      : ", of " + CiteAll(names) + " (see --weight)"));
    }
    return index;
}

std::string
ChooseSurveyedWeight(const AttributeSurvey& survey, TopologyDraft& draft)
{
    std::vector<LinkAttribute> attributes;
    for (const auto& [name, hasNumbers] : survey)
    {
        attributes.push_back({name, hasNumbers});
    }
    return attributes[ChooseWeight(attributes, draft)].name;
}

bool
IsBetterWhenLarger(std::string_view name)
{
    return !HasAdverseWord(name) &&
           (HasWord(name,
                    "bandwidth bw capacity speed linkspeed linkspeedraw rate bitrate datarate "
                    "throughput goodput bps kbps mbps gbps snr sinr pdr prr lqi tq lq nlq quality "
                    "reliability probability delivery success") ||
            IsSignalInDecibels(name));
}

bool
IsSignalInDecibels(std::string_view name)
{
    return !HasAdverseWord(name) && HasWord(name, "gain rssi rss rsrp signal");
}

bool
IsWeightOfPositions(std::string_view name)
{
    return IsOneOf(name, "distance power lifetime");
}

} // namespace ns3::minmax
