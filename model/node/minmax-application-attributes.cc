// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/minmax-application.h"
#include "ns3/minmax-named-weights.h"
#include "ns3/minmax-node-stack.h"
#include "ns3/minmax-power-budget.h"
#include "ns3/minmax-protocols.h"
#include "ns3/string.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/uinteger.h"

namespace ns3::minmax
{

namespace
{

/// Reaches a trace source that lives in the application's NodeStack.
template <class Trace>
class StackTraceAccessor : public TraceSourceAccessor
{
  public:
    explicit StackTraceAccessor(Trace NodeTraces::*member)
        : m_member(member)
    {
    }

    bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& callback) const override
    {
        Get(object).ConnectWithoutContext(callback);
        return true;
    }

    bool Connect(ObjectBase* object, std::string path, const CallbackBase& callback) const override
    {
        Get(object).Connect(callback, path);
        return true;
    }

    bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& callback) const override
    {
        Get(object).DisconnectWithoutContext(callback);
        return true;
    }

    bool Disconnect(ObjectBase* object,
                    std::string path,
                    const CallbackBase& callback) const override
    {
        Get(object).Disconnect(callback, path);
        return true;
    }

  private:
    Trace& Get(ObjectBase* object) const
    {
        return dynamic_cast<MinMaxApplication&>(*object).GetAccess().GetTraces().*m_member;
    }

    Trace NodeTraces::*m_member;
};

template <class Trace>
Ptr<const TraceSourceAccessor>
MakeStackTraceAccessor(Trace NodeTraces::*member)
{
    return Create<StackTraceAccessor<Trace>>(member);
}

} // namespace

TypeId
MinMaxApplication::GetTypeId()
{
    using Self = MinMaxApplication;
    static TypeId tid =
        TypeId("ns3::minmax::MinMaxApplication")
            .SetParent<Application>()
            .SetGroupName("MinMaxTree")
            .AddConstructor<Self>()
            .AddAttribute("Engine",
                          "The subclass of Engine that carries the packets.",
                          TypeIdValue(TreeEngine::GetTypeId()),
                          MakeTypeIdAccessor(&Self::SetEngineType, &Self::GetEngineType),
                          MakeTypeIdChecker())
            .AddAttribute("Protocol",
                          "How the tree is built: search-grow, probe, bisect, relax, ghs or "
                          "collect.",
                          StringValue("search-grow"),
                          MakeStringAccessor(&Self::SetProtocolName, &Self::GetProtocolName),
                          MakeStringChecker())
            .AddAttribute("Weight",
                          "What an arc weighs: link (its own value: a table's, or a wire's bit "
                          "rate), distance (m), power (W needed), signal (gain in dB), lifetime "
                          "(1/s), or auto, which is link where there is one and power elsewhere.",
                          StringValue("auto"),
                          MakeStringAccessor(&Self::SetWeightName, &Self::GetWeightName),
                          MakeStringChecker())
            .AddAttribute("Objective",
                          "min-max or max-min.",
                          StringValue("min-max"),
                          MakeStringAccessor(&Self::SetObjectiveName, &Self::GetObjectiveName),
                          MakeStringChecker())
            .AddAttribute("PathLossExponent",
                          "The exponent by which a radio turns path loss into distance.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&Self::m_pathLossExponent),
                          MakeDoubleChecker<double>(1e-3))
            .AddAttribute("MinLinkQuality",
                          "An arc on which a smaller share of the hellos arrives is left out.",
                          DoubleValue(0.25),
                          MakeDoubleAccessor(&Self::m_minLinkQuality),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("MaxReturnHops",
                          "The longest reverse path that makes a one-way arc usable; 0 uses none.",
                          UintegerValue(Frame::NUMBER_LIMIT),
                          MakeUintegerAccessor(&Self::m_maxReturnHops),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("MaxRetries",
                          "How often a frame is repeated before the construction begins again.",
                          UintegerValue(48),
                          MakeUintegerAccessor(&Self::m_maxRetries),
                          MakeUintegerChecker<uint32_t>(0, 10000))
            .AddAttribute("MaxRestarts",
                          "How often in a row a source begins again after a change of links "
                          "before it gives up.",
                          UintegerValue(16),
                          MakeUintegerAccessor(&Self::m_maxRestarts),
                          MakeUintegerChecker<uint32_t>(0, 10000))
            .AddAttribute("KeepAliveInterval",
                          "The time between keep-alives, by which neighbours notice a failure. 0 "
                          "turns them off; with any other value the simulation must be stopped.",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Self::m_keepAliveInterval),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("PacketSize",
                          "The bytes in a packet of the stream that the weight lifetime plans for.",
                          UintegerValue(PowerBudget{}.payloadBytes),
                          MakeUintegerAccessor(&Self::m_packetSize),
                          MakeUintegerChecker<uint32_t>(0, UINT16_MAX))
            .AddAttribute("PacketInterval",
                          "The time between the packets of that stream.",
                          TimeValue(Seconds(PowerBudget{}.packetInterval)),
                          MakeTimeAccessor(&Self::m_packetInterval),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("AutoRebuild",
                          "With the Weight lifetime: a node asks for a rebuild when its own drain "
                          "says that one would pay.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_rebuildsWhenDue),
                          MakeBooleanChecker())
            .AddAttribute("PowerMargin",
                          "The dB by which data frames exceed the power that was found to be "
                          "needed, up to full power: against fading and movement.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_powerMarginDb),
                          MakeDoubleChecker<double>(0, 100))
            .AddAttribute(
                "Sleep",
                "Whether the radio sleeps when it has nothing to hear. All nodes must agree.",
                BooleanValue(false),
                MakeBooleanAccessor(&Self::m_sleeps),
                MakeBooleanChecker())
            .AddAttribute(
                "ChannelCheckInterval",
                "How often a sleeping radio checks for a wake-up preamble, which lasts as long.",
                TimeValue(MilliSeconds(125)),
                MakeTimeAccessor(&Self::m_checkInterval),
                MakeTimeChecker(MilliSeconds(1), Seconds(10)))
            .AddTraceSource("Rx",
                            "A packet has reached this member, for the first and only time.",
                            MakeStackTraceAccessor(&NodeTraces::rx),
                            "ns3::minmax::MinMaxApplication::RxTracedCallback")
            .AddTraceSource("Tx",
                            "A frame is handed to the device. Its round, c1 and c2 are as its "
                            "sender sees them; MessageCounter has the final ones.",
                            MakeStackTraceAccessor(&NodeTraces::tx),
                            "ns3::minmax::MinMaxApplication::TxTracedCallback")
            .AddTraceSource("Drop",
                            "A truncated, corrupted or foreign frame is dropped.",
                            MakeStackTraceAccessor(&NodeTraces::drop),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Death",
                            "The node has failed, or the application has stopped.",
                            MakeStackTraceAccessor(&NodeTraces::death),
                            "ns3::minmax::MinMaxApplication::DeathTracedCallback");
    return tid;
}

bool
MinMaxApplication::SetEngineType(TypeId engine)
{
    const bool isEngine = engine.IsChildOf(Engine::GetTypeId()) &&
                          (engine.HasConstructor() || engine == TreeEngine::GetTypeId());
    m_stack->engineType = isEngine ? engine : m_stack->engineType;
    return isEngine;
}

TypeId
MinMaxApplication::GetEngineType() const
{
    return m_stack->engineType;
}

bool
MinMaxApplication::SetProtocolName(const std::string& name)
{
    const Protocol* protocol = FindProtocol(name);
    if (protocol)
    {
        // The module's own protocols live as long as the program, so nothing owns them.
        m_stack->settings.protocol = {std::shared_ptr<void>(), protocol};
    }
    return protocol != nullptr;
}

std::string
MinMaxApplication::GetProtocolName() const
{
    return m_stack->settings.protocol ? m_stack->settings.protocol->name : "";
}

bool
MinMaxApplication::SetWeightName(std::string name)
{
    // The weight `lifetime` needs the running node, and is set when that starts.
    const WeightCallback weight = FindWeight(name);
    if (weight.IsNull() && name != "lifetime")
    {
        return false;
    }
    m_stack->settings.weight = weight;
    m_stack->settings.isWeightCustom = false;
    m_weightName = std::move(name);
    return true;
}

std::string
MinMaxApplication::GetWeightName() const
{
    return m_weightName;
}

bool
MinMaxApplication::SetObjectiveName(const std::string& name)
{
    if (name != "min-max" && name != "max-min")
    {
        return false;
    }
    m_stack->settings.objective = name == "min-max" ? Objective::MIN_MAX : Objective::MAX_MIN;
    m_objectiveName = name;
    return true;
}

std::string
MinMaxApplication::GetObjectiveName() const
{
    return m_objectiveName;
}

} // namespace ns3::minmax
