// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_WEIGHT_CHOICE_H
#define MINMAX_WEIGHT_CHOICE_H

#include "ns3/minmax-topology-draft.h"

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// A column or attribute that a file's links have. Internal.
struct LinkAttribute
{
    std::string name;
    bool hasNumbers{false};
};

/**
 * Pick the attribute that --weight names, else the one called "weight", else the only numeric one.
 *
 * \return its index; its name becomes the draft's weight
 * \throws InputError, with the candidates, if that settles nothing
 */
size_t ChooseWeight(const std::vector<LinkAttribute>& attributes, TopologyDraft& draft);

/// For each name that a file's links use, whether any of them has a number under it.
using AttributeSurvey = std::map<std::string, bool, std::less<>>;

/// The same choice for a format that does not declare its attributes. \return the name
std::string ChooseSurveyedWeight(const AttributeSurvey& survey, TopologyDraft& draft);

/// \return whether the name is that of a quantity which is better when larger, such as a bit rate
bool IsBetterWhenLarger(std::string_view name);

/// \return whether the name is that of a gain or a signal strength in dB
bool IsSignalInDecibels(std::string_view name);

/// \return whether the name is distance, power or lifetime
bool IsWeightOfPositions(std::string_view name);

} // namespace ns3::minmax

#endif // MINMAX_WEIGHT_CHOICE_H
