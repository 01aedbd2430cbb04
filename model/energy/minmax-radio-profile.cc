// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-radio-profile.h"

#include "ns3/minmax-transceiver.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>
#include <stdexcept>
#include <string_view>

namespace ns3::minmax
{

namespace
{

struct Chip
{
    const char* name;
    double bitRate;
    const char* figures;
};

// doc/energy.rst says more of each source, and of what was left out.
constexpr std::array<Chip, 4> CHIPS{{
    // Avrora's CC2420Energy.java, by Rodolfo de Paz. Asleep is its state "power down".
    {"cc2420",
     250e3,
     "receive:18.8mA,sleep:20uA,-25dBm:8.5mA,-15dBm:9.9mA,-10dBm:11.2mA,-7dBm:12.5mA,"
     "-5dBm:13.9mA,-3dBm:15.2mA,-1dBm:16.5mA,0dBm:17.4mA"},
    // Castalia's CC1000.txt, by Athanassios Boulis and Yuriy Tselishchev.
    {"cc1000",
     19.2e3,
     "receive:22.2mW,sleep:0.6uW,-20dBm:15.9mW,-15dBm:22.2mW,-10dBm:23.7mW,-5dBm:26.7mW,"
     "0dBm:31.2mW,5dBm:44.4mW,10dBm:80.1mW"},
    // Nordic's product specification, for the whole chip with its DC/DC converter. It has that
    // figure for -40, 0 and 8 dBm; the others are its figures for the radio alone plus 1.6 mA,
    // which is the difference at 0 and 8 dBm.
    {"nrf52840",
     250e3,
     "receive:6.53mA,sleep:3.16uA,-40dBm:3.83mA,-20dBm:4.3mA,-16dBm:4.4mA,-12dBm:4.6mA,"
     "-4dBm:4.7mA,0dBm:6.4mA,4dBm:11.2mA,8dBm:16.4mA"},
    // Avrora's AT86RF231Energy.java, by David Kopf, which has currents for 3 of the 16 levels.
    {"at86rf231", 250e3, "receive:12.4mA,sleep:10nA,-17dBm:7.5mA,0dBm:11.8mA,3dBm:14.1mA"},
}};

const Chip*
FindChip(const std::string& name)
{
    const auto chip = std::find_if(CHIPS.begin(), CHIPS.end(), [&name](const Chip& each) {
        return name == each.name;
    });
    return chip == CHIPS.end() ? nullptr : &*chip;
}

/// A finite number, and the text that follows it.
struct Quantity
{
    explicit Quantity(std::string_view text)
    {
        text.remove_prefix(text.substr(0, 1) == "+" ? 1 : 0);
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        if (error == std::errc() && std::isfinite(number))
        {
            unit = text.substr(static_cast<std::size_t>(end - text.data()));
        }
    }

    double number{0};
    std::string unit; ///< Empty too if there is no number.
};

double
ConvertToWatts(const std::string& text, double volts)
{
    static const std::map<std::string, double> prefixes{{"", 1},
                                                        {"m", 1e-3},
                                                        {"u", 1e-6},
                                                        {"n", 1e-9}};
    const Quantity draw(text);
    const char base = draw.unit.empty() ? ' ' : draw.unit.back();
    const auto prefix = prefixes.find(draw.unit.substr(0, draw.unit.size() - 1));
    constexpr double MOST = 1e9;
    if ((base != 'A' && base != 'W') || prefix == prefixes.end() || draw.number < 0 ||
        draw.number > MOST)
    {
        throw std::invalid_argument("a radio draws a current or a power such as 18.8mA, 20uA or "
                                    "22.2mW, not '" +
                                    text + "'");
    }
    return draw.number * prefix->second * (base == 'A' ? volts : 1);
}

std::map<std::string, std::string>
SplitFigures(const std::string& text)
{
    std::map<std::string, std::string> figures;
    std::istringstream list(text);
    for (std::string item; std::getline(list, item, ',');)
    {
        const std::size_t colon = item.find(':');
        if (colon == std::string::npos ||
            !figures.emplace(item.substr(0, colon), item.substr(colon + 1)).second)
        {
            throw std::invalid_argument("a radio's figures name each state once, as STATE:DRAW; '" +
                                        item + "' does not");
        }
    }
    return figures;
}

RadioProfile
ReadFigures(const std::string& text)
{
    std::map<std::string, std::string> figures = SplitFigures(text);
    const auto supply = figures.extract("supply");
    const Quantity volts(supply ? supply.mapped() : "3V");
    if (volts.unit != "V" || volts.number <= 0 || volts.number > 1000)
    {
        throw std::invalid_argument("a radio's supply is a voltage such as 3V");
    }
    RadioProfile profile;
    for (const auto& [state, draw] : figures)
    {
        const double watts = ConvertToWatts(draw, volts.number);
        if (state == "receive" || state == "sleep")
        {
            (state == "sleep" ? profile.sleepW : profile.receiveW) = watts;
        }
        else if (const Quantity level(state);
                 level.unit != "dBm" || std::abs(level.number) > 200 ||
                 !profile.transmitW.emplace(level.number, watts).second)
        {
            throw std::invalid_argument("a radio's states are receive, sleep and distinct levels "
                                        "such as -25dBm, not '" +
                                        state + "'");
        }
    }
    if (figures.count("receive") == 0 || figures.count("sleep") == 0 || profile.transmitW.empty())
    {
        throw std::invalid_argument("a radio needs receive, sleep and at least one level, as in "
                                    "receive:18.8mA,sleep:20uA,0dBm:17.4mA");
    }
    const auto drawsLess = [](const auto& a, const auto& b) { return a.second < b.second; };
    if (!std::is_sorted(profile.transmitW.begin(), profile.transmitW.end(), drawsLess))
    {
        throw std::invalid_argument("a radio's louder level cannot draw less than a quieter one; "
                                    "leave out the quieter one");
    }
    if (profile.sleepW > profile.receiveW)
    {
        throw std::invalid_argument("a radio cannot draw more asleep than while it receives");
    }
    return profile;
}

} // namespace

double
GetBitRate(const Transceiver& transceiver)
{
    // A difference leaves out preamble and MAC header; this one is whole OFDM symbols too.
    constexpr uint32_t BYTES = 1500;
    const Time airtime = transceiver.GetAirtime(2 * BYTES) - transceiver.GetAirtime(BYTES);
    return airtime.IsZero() ? 0 : 8 * BYTES / airtime.GetSeconds();
}

RadioProfile
RadioProfile::Parse(const std::string& text)
{
    if (!IsMeant(text))
    {
        throw std::invalid_argument("unknown radio '" + text + "'; give one of " + ListChips() +
                                    ", or figures such as receive:18.8mA,sleep:20uA,0dBm:17.4mA");
    }
    const Chip* chip = FindChip(text);
    RadioProfile profile = ReadFigures(chip ? chip->figures : text);
    profile.name = chip ? chip->name : "the given radio";
    profile.bitRate = chip ? std::optional(chip->bitRate) : std::nullopt;
    return profile;
}

bool
RadioProfile::IsMeant(const std::string& text)
{
    return FindChip(text) || text.find(':') != std::string::npos;
}

std::string
RadioProfile::ListChips()
{
    std::string names;
    for (const Chip& chip : CHIPS)
    {
        names += (names.empty() ? "" : ", ") + std::string(chip.name);
    }
    return names;
}

std::vector<double>
RadioProfile::GetLevelsDbm() const
{
    std::vector<double> levels;
    for (const auto& [levelDbm, watts] : transmitW)
    {
        levels.push_back(levelDbm);
    }
    return levels;
}

} // namespace ns3::minmax
