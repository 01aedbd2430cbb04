// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENGINE_BENCH_H
#define MINMAX_ENGINE_BENCH_H

#include "minmax-case-suite.h"

#include "ns3/config.h"
#include "ns3/minmax-helper.h"
#include "ns3/minmax-ideal-channel.h"
#include "ns3/simulator.h"

#include <functional>
#include <set>

/// \file
/// What the tests of the engines and of IP multicast share.

namespace ns3::minmax
{

/// A test case that may change the defaults of attributes.
template <class Self>
class EngineCase : public MethodCase<Self>
{
  public:
    using MethodCase<Self>::MethodCase;

  private:
    void DoTeardown() override
    {
        Config::Reset();
    }
};

using LinkList = std::vector<std::pair<uint32_t, uint32_t>>;

/// \return the links of nodes 0 to count - 1 in a row
inline LinkList
MakeChainLinks(uint32_t count)
{
    LinkList links;
    for (uint32_t node = 1; node < count; ++node)
    {
        links.emplace_back(node - 1, node);
    }
    return links;
}

/// Agents with one engine on the ideal link, and a record of all that they send and deliver.
class EngineBench
{
  public:
    /// The links are symmetric.
    EngineBench(const std::string& engine, uint32_t count, const LinkList& links)
        : channel(CreateObject<IdealChannel>()),
          received(count)
    {
        nodes.Create(count);
        devices = channel->Install(nodes);
        channel->AssignStreams(0);
        for (const auto& [a, b] : links)
        {
            Link(a, b);
        }
        helper.SetEngine(engine);
        helper.Install(devices);
        helper.AssignStreams(100);
        for (uint32_t node = 0; node < count; ++node)
        {
            const auto agent = MinMaxApplication::Of(nodes.Get(node));
            agent->TraceConnectWithoutContext("Tx", MakeCallback(&EngineBench::NoteFrame, this));
            agent->TraceConnectWithoutContext("Rx",
                                              MakeBoundCallback(&NotePacket, &received[node]));
        }
    }

    EngineBench(const EngineBench&) = delete;
    EngineBench& operator=(const EngineBench&) = delete;

    ~EngineBench()
    {
        Simulator::Destroy();
    }

    void Link(uint32_t a, uint32_t b) const
    {
        channel->AddLink(a, b, {{}, {}, 1});
        channel->AddLink(b, a, {{}, {}, 1});
    }

    void Unlink(uint32_t a, uint32_t b) const
    {
        channel->RemoveLink(a, b);
        channel->RemoveLink(b, a);
    }

    NodeContainer Pick(const std::vector<uint32_t>& ids) const
    {
        NodeContainer picked;
        for (const uint32_t id : ids)
        {
            picked.Add(nodes.Get(id));
        }
        return picked;
    }

    /// Has a session's source send packets, one each `step` seconds from `start` on.
    void Stream(Ptr<Session> session, double start, uint32_t count, double step = 1) const
    {
        const uint32_t source = session->GetTree().source;
        for (uint32_t packet = 0; packet < count; ++packet)
        {
            Simulator::ScheduleWithContext(source,
                                           Seconds(start + packet * step) - Simulator::Now(),
                                           &MinMaxApplication::Send,
                                           MinMaxApplication::Of(nodes.Get(source)),
                                           session->GetId(),
                                           Create<Packet>(64));
        }
    }

    static void RunUntil(double seconds)
    {
        Simulator::Stop(Seconds(seconds) - Simulator::Now());
        Simulator::Run();
    }

    /// \return the sender of each frame of a type, from one time until another
    std::multiset<uint32_t> ListSenders(std::string_view type,
                                        double from = 0,
                                        double until = 1e9) const
    {
        std::multiset<uint32_t> senders;
        for (const FrameRecord& frame : frames)
        {
            if (frame.type == type && frame.time >= Seconds(from) && frame.time < Seconds(until))
            {
                senders.insert(frame.sender);
            }
        }
        return senders;
    }

    NodeContainer nodes;
    Ptr<IdealChannel> channel;
    NetDeviceContainer devices;
    MinMaxHelper helper;
    std::vector<FrameRecord> frames;
    std::vector<std::vector<uint32_t>> received; ///< Sequence numbers, by node.

  private:
    void NoteFrame(const FrameRecord& frame)
    {
        frames.push_back(frame);
    }

    static void NotePacket(std::vector<uint32_t>* list,
                           uint32_t /* session */,
                           uint32_t sequence,
                           Ptr<const Packet> /* packet */)
    {
        list->push_back(sequence);
    }
};

/// \return the numbers with blanks between them, which a failed check can show
template <class Numbers>
std::string
SpellNumbers(const Numbers& numbers)
{
    std::string text;
    for (const auto number : numbers)
    {
        text += (text.empty() ? "" : " ") + std::to_string(number);
    }
    return text;
}

} // namespace ns3::minmax

#endif // MINMAX_ENGINE_BENCH_H
