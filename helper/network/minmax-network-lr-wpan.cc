// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/global-value.h"
#include "ns3/lr-wpan-csmaca.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-lr-wpan-access.h"
#include "ns3/minmax-neighbour-spectrum-channel.h"
#include "ns3/minmax-network-link.h"
#include "ns3/minmax-power-units.h"
#include "ns3/minmax-stock-transceivers.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

namespace ns3::minmax
{

namespace
{

void
CaptureLrWpanFrame(Ptr<PcapFileWrapper> file, Ptr<const Packet> frame)
{
    file->Write(Simulator::Now(), frame);
}

// LrWpanHelper is not used, since it disposes of its channel when it goes out of scope.
class LrWpanNetworkLink : public RadioNetworkLink
{
  public:
    LrWpanNetworkLink(const Topology& topology,
                      const NetworkOptions& options,
                      const NodeContainer& nodes)
        : RadioNetworkLink(topology, options, nodes)
    {
        if (nodes.GetN() > LAST_SHORT_ADDRESS)
        {
            throw InputError("the link lr-wpan has short addresses for " +
                             std::to_string(LAST_SHORT_ADDRESS) + " nodes, not " +
                             std::to_string(nodes.GetN()) + "; use --link=ideal");
        }
        Ptr<SpectrumChannel> channel;
        if (m_usesLists)
        {
            channel = CreateObject<NeighbourSpectrumChannel>();
        }
        else
        {
            channel = CreateObject<SingleModelSpectrumChannel>();
        }
        channel->AddPropagationLossModel(m_propagation);
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());

        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            const auto device = CreateObject<compat::lrwpan::LrWpanNetDevice>();
            device->SetChannel(channel);
            nodes.Get(i)->AddDevice(device);
            device->GetPhy()->SetMobility(nodes.Get(i)->GetObject<MobilityModel>());
            device->GetMac()->SetPanId(1);
            device->GetMac()->SetShortAddress(MakeShortAddress(i + 1));
            devices.Add(device);
            m_devices.push_back(device);
        }
        const double fullDbm = SetFullPower(topology, options);

        if (!m_devices.empty())
        {
            const double noiseW = Integral(*m_devices[0]->GetPhy()->GetNoisePowerSpectralDensity());
            const double noiseDbm = ToDbm(noiseW);
            channel->SetAttribute("MaxLossDb",
                                  DoubleValue(fullDbm - noiseDbm + options.belowNoiseDb));
        }
    }

    int64_t AssignStreams(int64_t stream) override
    {
        int64_t next = stream;
        const auto firstNumbers = CreateObject<UniformRandomVariable>();
        firstNumbers->SetStream(next++);
        for (const auto& device : m_devices)
        {
            // The device's own AssignStreams gives its parts one and the same stream.
            next += device->AssignStreams(next);
            next += device->GetPhy()->AssignStreams(next);
            SetSequenceNumber(*device->GetMac(), firstNumbers->GetInteger(0, 255));
        }
        return next - stream + m_propagation->AssignStreams(next);
    }

    void EnablePcap(const std::string& file, Ptr<NetDevice> device) override
    {
        // Without this the MAC leaves its checksum zero, and Wireshark skips the payload.
        GlobalValue::Bind("ChecksumEnabled", BooleanValue(true));
        const auto capture =
            PcapHelper().CreateFile(file, std::ios::out, PcapHelper::DLT_IEEE802_15_4);
        DynamicCast<compat::lrwpan::LrWpanNetDevice>(device)->GetMac()->TraceConnectWithoutContext(
            "PromiscSniffer",
            MakeBoundCallback(&CaptureLrWpanFrame, capture));
    }

  private:
    std::vector<Ptr<compat::lrwpan::LrWpanNetDevice>> m_devices;
};

} // namespace

std::unique_ptr<NetworkLink>
MakeLrWpanLink(const Topology& topology, const NetworkOptions& options, const NodeContainer& nodes)
{
    return std::make_unique<LrWpanNetworkLink>(topology, options, nodes);
}

} // namespace ns3::minmax
