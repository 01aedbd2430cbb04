// SPDX-License-Identifier: GPL-2.0-only

// What a chip's power levels mean for a network.

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network-link.h"
#include "ns3/minmax-power-tolerance.h"
#include "ns3/minmax-radio-profile.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-transceiver.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::minmax
{

namespace
{

RadioProfile
ReadChip(const std::string& radio)
{
    try
    {
        return RadioProfile::Parse(radio);
    }
    catch (const std::invalid_argument& error)
    {
        throw InputError(std::string("--radio: ") + error.what());
    }
}

} // namespace

double
NetworkLink::ChooseLevelDbm(const std::string& radio,
                            const Topology& topology,
                            double sensitivityDbm,
                            std::optional<double> lossDb)
{
    const RadioProfile chip = ReadChip(radio);
    const double highestDbm = chip.transmitW.rbegin()->first;
    if (!lossDb)
    {
        return highestDbm;
    }
    const bool hasRange = !topology.positions.empty() && topology.range;
    const auto getReach = [&](double levelDbm) {
        return topology.pathLoss.GetDistance(levelDbm - sensitivityDbm);
    };
    const auto level = chip.transmitW.lower_bound(sensitivityDbm + *lossDb - POWER_TOLERANCE_DB);
    if (level == chip.transmitW.end())
    {
        throw InputError(
            "the highest level of " + chip.name + ", " + FormatRoughly(highestDbm) + " dBm, " +
            (hasRange ? "reaches " + FormatRoughly(getReach(highestDbm), 4) +
                            " m on this link, less than the range of " +
                            FormatRoughly(*topology.range, 4) + " m; give a shorter --range"
                      : "does not cross the weakest arc's loss of " + FormatRoughly(*lossDb) +
                            " dB on this link; try --link=lr-wpan"));
    }
    if (hasRange)
    {
        reach = std::max(getReach(level->first), *topology.range);
        derived.push_back(chip.name + " at " + FormatRoughly(level->first) +
                          " dBm, its lowest level that covers the range, which reaches " +
                          FormatRoughly(*reach, 4) + " m");
    }
    return level->first;
}

void
ApplyChip(NetworkLink& link, const NetworkOptions& options)
{
    const RadioProfile chip = ReadChip(options.radio);
    if (options.link == "point-to-point")
    {
        throw InputError("--radio does not suit the link point-to-point");
    }
    double bitRate = 0;
    for (auto device = link.devices.Begin(); device != link.devices.End(); ++device)
    {
        const Ptr<Transceiver> transceiver = Transceiver::For(NetDeviceContainer(*device));
        try
        {
            transceiver->SetPowerLevels(chip.GetLevelsDbm());
        }
        catch (const std::invalid_argument& error)
        {
            throw InputError(std::string("--radio: ") + error.what());
        }
        bitRate = GetBitRate(*transceiver);
    }
    const double ratio = bitRate / chip.bitRate.value_or(bitRate);
    if (ratio > 1.01 || ratio < 0.99)
    {
        link.warnings.push_back(
            chip.name + " sends " + FormatRoughly(chip.bitRate.value_or(0) / 1e3) +
            " kbit/s, but frames are charged for their airtime at the link's " +
            FormatRoughly(bitRate / 1e3) +
            " kbit/s; on the link ideal, --ns3::minmax::IdealChannel::BitRate sets that");
    }
}

} // namespace ns3::minmax
