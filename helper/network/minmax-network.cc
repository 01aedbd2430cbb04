// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-network.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-network-link.h"

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace ns3::minmax
{

namespace
{

void
CheckNetworkOptions(const Topology& topology, const NetworkOptions& options)
{
    const bool isIdeal = options.link == "ideal" || options.link == "ideal-unicast";
    const bool isRadio = options.link == "wifi" || options.link == "lr-wpan";
    if (!isIdeal && !isRadio && options.link != "point-to-point")
    {
        throw InputError("unknown link '" + options.link +
                         "'; the links are ideal, ideal-unicast, wifi, lr-wpan and point-to-point");
    }
    if (std::isnan(options.loss) || options.loss < 0 || options.loss > 1)
    {
        throw InputError("--loss is a probability, from 0 to 1");
    }
    if (options.loss > 0 && !isIdeal)
    {
        throw InputError("--loss needs the link ideal or ideal-unicast, not " + options.link);
    }
    if (!isRadio && (options.propagation || options.nakagamiM || options.fullPowerDbm))
    {
        throw InputError("fading, a propagation model or a full power needs the link wifi or "
                         "lr-wpan, not " +
                         options.link);
    }
    if (options.nakagamiM && (!std::isfinite(*options.nakagamiM) || *options.nakagamiM < 0.5))
    {
        throw InputError("the shape of Nakagami fading must be a finite number from 0.5 up");
    }
    if (options.fullPowerDbm && !std::isfinite(*options.fullPowerDbm))
    {
        throw InputError("the full power must be a finite number of dBm");
    }
    if (!std::isfinite(options.belowNoiseDb) || options.belowNoiseDb < 0)
    {
        throw InputError("the reach below the noise must be a finite number of dB, from 0 up");
    }
    if (isRadio && topology.positions.empty() && !topology.isDecibel)
    {
        throw InputError("the link " + options.link +
                         " needs positions, or gains or signal strengths in dB; for other weights "
                         "use --link=ideal");
    }
    if (!isRadio && !topology.positions.empty() && !topology.range && topology.arcs.empty() &&
        topology.names.size() > 1)
    {
        throw InputError("positions on the link " + options.link + " need a --range");
    }
}

/// ns-3 aborts on a capture file that it cannot open, and it keeps all of them open at once.
void
CheckCaptureFiles(const std::vector<std::string>& files)
{
    std::vector<std::ofstream> open;
    std::vector<std::string> created;
    for (const std::string& file : files)
    {
        std::error_code ignored;
        const bool existed = std::filesystem::exists(file, ignored);
        if (!open.emplace_back(file, std::ios::app))
        {
            const std::string message = "cannot write " + file + ": " + std::strerror(errno);
            for (const std::string& empty : created)
            {
                std::filesystem::remove(empty, ignored);
            }
            throw InputError(message);
        }
        if (!existed)
        {
            created.push_back(file);
        }
    }
}

} // namespace

Network::Network(const Topology& topology, const NetworkOptions& options)
{
    CheckNetworkOptions(topology, options);
    m_nodes.Create(topology.names.size());
    PlaceNodes(topology, m_nodes);
    if (options.link == "wifi")
    {
        m_link = MakeWifiLink(topology, options, m_nodes);
    }
    else if (options.link == "lr-wpan")
    {
        m_link = MakeLrWpanLink(topology, options, m_nodes);
    }
    else if (options.link == "point-to-point")
    {
        m_link = MakeWireLink(topology, m_nodes);
    }
    else
    {
        m_link = MakeIdealLink(topology, options, m_nodes);
    }
    if (!options.radio.empty())
    {
        ApplyChip(*m_link, options);
    }
}

Network::Network(Network&& other) noexcept = default;
Network& Network::operator=(Network&& other) noexcept = default;
Network::~Network() = default;

const NodeContainer&
Network::GetNodes() const
{
    return m_nodes;
}

const NetDeviceContainer&
Network::GetDevices() const
{
    return m_link->devices;
}

int64_t
Network::AssignStreams(int64_t stream)
{
    return m_link->AssignStreams(stream);
}

void
Network::EnablePcap(const std::string& prefix)
{
    std::vector<std::string> files;
    for (uint32_t i = 0; i < GetDevices().GetN(); ++i)
    {
        const Ptr<NetDevice> device = GetDevices().Get(i);
        files.push_back(prefix + "-" + std::to_string(device->GetNode()->GetId()) + "-" +
                        std::to_string(device->GetIfIndex()) + ".pcap");
    }
    CheckCaptureFiles(files);
    for (uint32_t i = 0; i < files.size(); ++i)
    {
        m_link->EnablePcap(files[i], GetDevices().Get(i));
    }
}

std::optional<double>
Network::GetReach() const
{
    return m_link->reach;
}

const std::vector<std::string>&
Network::GetDerived() const
{
    return m_link->derived;
}

const std::vector<std::string>&
Network::GetWarnings() const
{
    return m_link->warnings;
}

} // namespace ns3::minmax
