// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_IDEAL_TRANSCEIVER_H
#define MINMAX_IDEAL_TRANSCEIVER_H

#include "ns3/antenna-model.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/minmax-prefetch.h"
#include "ns3/minmax-sleeping-radio.h"
#include "ns3/pcap-file-wrapper.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::minmax
{

/// A node's end of an IdealChannel. The module's frames bypass the device and the node.
class IdealTransceiver : public Transceiver, public SleepingRadio
{
  public:
    /// What all receptions of a frame share.
    struct Arrival
    {
        Ptr<const Packet> packet;
        uint16_t protocol;
        Address from;
        bool isBroadcast;
        Time airtime;
        bool isOverheard{false}; ///< The device listens to it, but passes it to nobody.
    };

    static TypeId GetTypeId();

    IdealTransceiver(IdealChannel* channel, IdealNetDevice* device, uint32_t index);

    Medium GetMedium() const override;
    std::vector<Peer> GetPeers() const override;
    Time GetAirtime(uint32_t bytes) const override;
    std::optional<double> GetFullPowerDbm() const override;
    double GetNeededPowerDbm(double lossDb) const override;
    void Send(Ptr<Packet> frame, const Address& to, std::optional<double> powerDbm) override;
    void SendToSome(Ptr<Packet> frame,
                    const std::vector<Address>& concerned,
                    std::optional<double> powerDbm) override;
    void SetAntenna(Ptr<AntennaModel> antenna) override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SwitchOff() override;
    uint64_t GetMacRetries() const override;
    uint64_t GetMacDrops() const override;
    bool TrySleep() override;
    void WakeUp() override;
    void SendPreamble(const Preamble& preamble,
                      Ptr<const Packet> standIn,
                      std::optional<double> powerDbm) override;

    void Transmit(Ptr<const Packet> packet,
                  uint16_t protocol,
                  const Address& to,
                  std::optional<double> powerDbm,
                  const Ptr<AntennaModel>& antenna);
    void Receive(const Arrival& frame, const Signal& signal);

    /// \return whether a frame that the device only overhears has any effect
    bool IsObserved() const
    {
        return m_pcap || !m_receiveTrace.IsEmpty();
    }

    /// Asks the processor for the memory that Receive is about to read.
    void Prefetch() const
    {
        PrefetchStart(&m_receiveTrace, 3);
    }

    /// The same for what the receive callback is about to read.
    void PrefetchReceiver(PrefetchStep step) const
    {
        if (m_prefetch)
        {
            m_prefetch(step);
        }
    }

    /// It holds until the receive callback is next set.
    void SetPrefetch(std::function<void(PrefetchStep)> prefetch);

    /// Writes the frames sent and received to a file of Ethernet frames.
    void SetPcap(Ptr<PcapFileWrapper> file);

    bool WasOffBefore(const Time& time) const;
    Ptr<NetDevice> GetDevice() const;

  protected:
    void DoDispose() override;

  private:
    void Capture(const Packet& packet, uint16_t protocol, const Address& from, const Address& to);

    ReceiveCallback m_receive;
    std::function<void(PrefetchStep)> m_prefetch;
    Ptr<PcapFileWrapper> m_pcap;
    std::optional<Time> m_offSince;
    std::optional<Time> m_awakeSince; ///< Nothing if it has never slept.
    Ptr<IdealChannel> m_channel;
    IdealNetDevice* m_device; ///< Aggregated, so it lives as long as this does.
    uint32_t m_index;
    Ptr<AntennaModel> m_antenna;
    std::vector<uint32_t> m_concerned; ///< During SendToSome: those devices, in rising order.
};

} // namespace ns3::minmax

#endif // MINMAX_IDEAL_TRANSCEIVER_H
