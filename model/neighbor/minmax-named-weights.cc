// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-named-weights.h"

#include <map>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

double
RequireMeasured(const std::optional<double>& value, const char* weight, const char* need)
{
    if (!value)
    {
        throw std::invalid_argument(std::string("the weight '") + weight + "' needs " + need);
    }
    return *value;
}

double
WeighByLink(const ArcMeasurement& arc)
{
    return RequireMeasured(arc.metric, "link", "an ideal link or wires");
}

double
WeighByDistance(const ArcMeasurement& arc)
{
    return RequireMeasured(arc.distance, "distance", "positions or a radio");
}

double
WeighByPower(const ArcMeasurement& arc)
{
    return RequireMeasured(arc.neededPowerW, "power", "a link with path loss");
}

double
WeighBySignal(const ArcMeasurement& arc)
{
    return -RequireMeasured(arc.lossDb, "signal", "a link with path loss");
}

double
WeighByLinkOrPower(const ArcMeasurement& arc)
{
    return arc.metric ? *arc.metric : WeighByPower(arc);
}

} // namespace

WeightCallback
FindWeight(const std::string& name)
{
    static const std::map<std::string, double (*)(const ArcMeasurement&)> weights{
        {"auto", &WeighByLinkOrPower},
        {"link", &WeighByLink},
        {"distance", &WeighByDistance},
        {"power", &WeighByPower},
        {"signal", &WeighBySignal}};
    const auto found = weights.find(name);
    return found == weights.end() ? WeightCallback() : MakeCallback(found->second);
}

} // namespace ns3::minmax
