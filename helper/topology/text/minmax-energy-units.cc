// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-energy-units.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"

#include <cmath>
#include <map>

namespace ns3::minmax
{

namespace
{

/// The parts of "2500mAh@3V".
struct EnergyText
{
    explicit EnergyText(std::string_view text)
    {
        if (const size_t at = text.find('@'); at != std::string_view::npos)
        {
            voltage = Trim(text.substr(at + 1));
            text = text.substr(0, at);
        }
        const size_t end = text.find_last_of("0123456789.") + 1;
        number = Trim(text.substr(0, end));
        unit = Trim(text.substr(end));
    }

    std::string_view number;
    std::string_view unit;
    std::optional<std::string_view> voltage;
};

/// \throws InputError with the cause alone
double
ConvertToJoules(const EnergyText& text)
{
    // Case matters: MJ and mJ are a factor of a billion apart.
    static const std::map<std::string_view, double> joules{{"", 1},
                                                           {"uJ", 1e-6},
                                                           {"mJ", 1e-3},
                                                           {"J", 1},
                                                           {"kJ", 1e3},
                                                           {"mWh", 3.6},
                                                           {"Wh", 3600},
                                                           {"kWh", 3.6e6}};
    static const std::map<std::string_view, double> coulombs{{"mAh", 3.6}, {"Ah", 3600}};
    const auto amount = ToNumber(text.number);
    if (!amount || *amount < 0)
    {
        throw InputError("an amount is a number from 0 up");
    }
    if (const auto charge = coulombs.find(text.unit); charge != coulombs.end())
    {
        const std::string_view voltage = text.voltage.value_or("");
        const bool isInVolts = !voltage.empty() && voltage.back() == 'V';
        const auto volts = ToNumber(Trim(voltage.substr(0, voltage.size() - 1)));
        if (!isInVolts || !volts || *volts <= 0)
        {
            throw InputError("a charge needs its voltage, as in 2500mAh@3V");
        }
        return *amount * charge->second * *volts;
    }
    const auto energy = joules.find(text.unit);
    if (energy == joules.end())
    {
        throw InputError("the units are uJ, mJ, J, kJ, mWh, Wh, kWh, mAh and Ah");
    }
    if (text.voltage)
    {
        throw InputError("only mAh and Ah take a voltage");
    }
    return *amount * energy->second;
}

} // namespace

EnergyRange
ParseEnergyRange(std::string_view text, std::string_view what)
{
    const size_t colon = text.find(':');
    EnergyText least(text.substr(0, colon));
    const EnergyText most(colon == std::string_view::npos ? text : text.substr(colon + 1));
    least.unit = least.unit.empty() ? most.unit : least.unit;
    if (!least.voltage && IsOneOf(least.unit, "mAh Ah"))
    {
        least.voltage = most.voltage;
    }
    try
    {
        if (most.unit.empty() && !least.unit.empty())
        {
            throw InputError("MAX needs a unit too");
        }
        const EnergyRange range{ConvertToJoules(least), ConvertToJoules(most)};
        if (range.mostJ < range.leastJ || !std::isfinite(range.mostJ))
        {
            throw InputError("it needs 0 <= MIN <= MAX, in finite joules");
        }
        return range;
    }
    catch (const InputError& cause)
    {
        throw InputError(std::string(what) + " must be JOULES or MIN:MAX, with or without units, " +
                         "not " + Cite(text) + ": " + cause.what());
    }
}

} // namespace ns3::minmax
