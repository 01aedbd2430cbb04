// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-tree-engine.h"

#include "ns3/minmax-prefetch.h"

#include <utility>

namespace ns3::minmax
{

NS_OBJECT_ENSURE_REGISTERED(TreeEngine);

TypeId
TreeEngine::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::minmax::TreeEngine").SetParent<Engine>().SetGroupName("MinMaxTree");
    return tid;
}

TreeEngine::TreeEngine(NodeContext& context)
    : m_context(context),
      m_neighbourhood(context, *this)
{
}

TreeEngine::~TreeEngine()
{
    if (m_mobility)
    {
        m_mobility->TraceDisconnectWithoutContext("CourseChange",
                                                  MakeCallback(&TreeEngine::OnCourseChange, this));
    }
    ForEachSession([](TreeSession& session) { session.Abandon(); });
}

void
TreeEngine::Start()
{
    m_neighbourhood.Start();
    m_mobility = m_context.node->GetObject<MobilityModel>();
    if (m_mobility)
    {
        m_position = m_mobility->GetPosition();
        m_mobility->TraceConnectWithoutContext("CourseChange",
                                               MakeCallback(&TreeEngine::OnCourseChange, this));
    }
}

const std::vector<MessageType>&
TreeEngine::GetMessageTypes() const
{
    static const std::vector<MessageType> types{Data::TYPE,
                                                RepairRequest::TYPE,
                                                RETRANSMITTED_DATA_TYPE,
                                                PowerReport::TYPE};
    return types;
}

TreeSession&
TreeEngine::GetSession(uint32_t session)
{
    TreeNode& self = *this;
    if (!m_first)
    {
        m_first.emplace(self, session);
    }
    return m_first->GetId() == session ? *m_first
                                       : m_others.try_emplace(session, self, session).first->second;
}

void
TreeEngine::Originate(uint32_t session, uint32_t sequence, Ptr<const Packet> packet)
{
    GetSession(session).Originate(sequence, packet);
}

void
TreeEngine::Receive(const EngineFrame& frame)
{
    GetSession(frame.session).GetForwarder().Receive(frame);
}

void
TreeEngine::Overhear(const Frame& frame)
{
    if (m_context.medium.isLossy || m_context.settings.HasKeepAlives())
    {
        m_neighbourhood.NoteHeard(frame.sender);
    }
    if (frame.wantsPowerReport)
    {
        GetSession(frame.session).GetForwarder().ReportPower(frame);
    }
    if (m_neighbourhood.IsSuspended() && frame.construction != FLOOD_TREE)
    {
        OnStaleNeighbour(0);
    }
}

void
TreeEngine::Join(uint32_t session)
{
    GetSession(session).SetMember(true, false);
}

void
TreeEngine::Leave(uint32_t session)
{
    GetSession(session).SetMember(false, false);
}

void
TreeEngine::ReceiveControl(const Frame& frame, const Address& from, const Signal& signal)
{
    if (!IsRepairOrRefreshCode(frame.message.type) || !ReceiveRefresh(frame, from, signal))
    {
        m_neighbourhood.Receive(frame, from, signal);
        if (m_neighbourhood.IsSuspended())
        {
            OnStaleNeighbour(frame.rollCall);
        }
    }
}

void
TreeEngine::Rebuild(bool findsNewLinks)
{
    // Only the heads can weigh by a user's function, which may depend on anything.
    if (findsNewLinks && (m_neighbourhood.IsSuspended() || m_context.settings.isWeightCustom ||
                          m_neighbourhood.IsNearMovement()))
    {
        m_neighbourhood.Rediscover();
    }
    else if (findsNewLinks)
    {
        m_neighbourhood.RequestRollCall(RollCaller::Cause::INSPECTION, true);
    }
    else if (!IsAnyRefreshed())
    {
        RequestTrees(RollCaller::Cause::CHANGE, true);
    }
}

void
TreeEngine::RequestTrees(RollCaller::Cause cause, bool isUrgent)
{
    bool isInvolved = false;
    ForEachSession([&](TreeSession& session) { isInvolved |= session.IsInvolved(); });
    const bool hasMoved = m_motion && m_motion->hasMoved;
    if (m_neighbourhood.IsSuspended() ||
        (isInvolved && (hasMoved || m_neighbourhood.IsNearMovement())))
    {
        SpreadMovement({static_cast<float>(m_context.GetOwnSpeed()), true});
    }
    else
    {
        m_neighbourhood.RequestRollCall(cause, isUrgent);
    }
}

void
TreeEngine::OnRollCall()
{
    m_early.clear();
    if (m_motion && !m_neighbourhood.GetRollCaller().HasAnswered() &&
        m_neighbourhood.GetRollCaller().IsComplete())
    {
        m_motion->hasMoved = false; // The links are being measured anew.
    }
    const bool isRequested = m_neighbourhood.GetRollCaller().GetAttempt() == 0;
    ForEachSession([isRequested](TreeSession& session) { session.OnRollCall(isRequested); });
}

void
TreeEngine::OnReady()
{
    for (const Frame& frame : std::exchange(m_early, {}))
    {
        OnMessage(frame);
    }
    ForEachSession([](TreeSession& session) { session.OnReady(); });
}

void
TreeEngine::OnLinkChange(NodeId neighbour, LinkChange change)
{
    ForEachSession([&](TreeSession& session) { session.OnLinkChange(neighbour, change); });
}

void
TreeEngine::OnMessageLost()
{
    RequestTrees(RollCaller::Cause::INTERRUPTION, false);
}

void
TreeEngine::OnSilentNeighbour()
{
    if (m_neighbourhood.IsNearMovement())
    {
        RequestTrees(RollCaller::Cause::INTERRUPTION, false);
    }
}

void
TreeEngine::OnMessage(const Frame& frame)
{
    if (m_neighbourhood.IsReady())
    {
        GetSession(frame.session).OnMessage(frame);
    }
    else
    {
        m_early.push_back(frame);
    }
}

void
TreeEngine::CompleteKeepAlive(KeepAlive& keepAlive)
{
    ForEachSession([&](TreeSession& session) {
        if (keepAlive.finished.size() < keepAlive.finished.capacity() &&
            session.AnnouncesFinished(!keepAlive.identity.empty()))
        {
            keepAlive.finished.push_back(static_cast<uint16_t>(session.GetId()));
        }
    });
}

void
TreeEngine::OnKeepAlive(const KeepAlive& keepAlive)
{
    for (const uint16_t session : keepAlive.finished)
    {
        GetSession(session).NoteFinished();
    }
}

bool
TreeEngine::IsBusy()
{
    bool isBusy = m_neighbourhood.IsBusy();
    ForEachSession([&](TreeSession& session) { isBusy |= session.IsBusy(); });
    return isBusy;
}

Time
TreeEngine::GetLongestTimer()
{
    // Far beyond the longest back-off of a retry and the longest wait of an agent or a repair.
    constexpr int64_t LONGEST_INTERVALS = 3000;
    Time watch;
    ForEachSession([&](TreeSession& session) {
        watch = Max(watch, session.IsConstructing() ? session.GetWatchTime() : Time());
    });
    return watch + m_neighbourhood.GetLongestSilence() * 3 +
           m_neighbourhood.GetBaseInterval() * LONGEST_INTERVALS;
}

void
TreeEngine::Prefetch() const
{
    if (const Construction* construction = m_first ? m_first->GetConstruction() : nullptr)
    {
        PrefetchStart(construction, 4);
    }
    else if (!m_neighbourhood.IsReady())
    {
        m_neighbourhood.PrefetchDiscovery();
    }
}

Neighbourhood&
TreeEngine::GetNeighbourhood()
{
    return m_neighbourhood;
}

const NodeContext&
TreeEngine::GetContext() const
{
    return m_context;
}

EngineHost&
TreeEngine::GetEngineHost()
{
    return GetHost();
}

} // namespace ns3::minmax
