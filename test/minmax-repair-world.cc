// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-repair-world.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::minmax::agenttest
{

RepairWorld::Node::Node(RepairWorld& owner, NodeId self)
    : world(owner),
      id(self)
{
}

std::vector<Link>
RepairWorld::Node::GetLinks() const
{
    std::vector<Link> list;
    for (const auto& [neighbour, link] : links)
    {
        list.push_back(link);
    }
    return list;
}

void
RepairWorld::Node::Send(uint32_t tree, const Message& message, const std::vector<NodeId>& to)
{
    for (const auto& [neighbour, link] : links)
    {
        const bool isNamed = std::count(to.begin(), to.end(), neighbour) > 0;
        if (isNamed || (to.size() > 1 && link.out && world.Draw() < 0.5))
        {
            world.Schedule(neighbour,
                           world.DrawDelay(),
                           [this, receiver = neighbour, tree, message](TreeRepair& other) {
                               // What is on its way over a link that breaks may or may not arrive.
                               if (world.m_nodes[receiver].links.count(id) > 0 &&
                                   (world.AreLinked(id, receiver) || world.Draw() < 0.5))
                               {
                                   other.OnMessage(id, tree, message);
                               }
                           });
        }
    }
}

void
RepairWorld::Node::SetTimer(Timer timer, double hops)
{
    world.Schedule(id, hops, [this, timer, mine = ++timers[timer]](TreeRepair& own) {
        if (timers[timer] == mine)
        {
            own.OnTimeout(timer);
        }
    });
}

void
RepairWorld::Node::OnPlaceChanged(const TreePlace& /* place */)
{
    const Node* node = this;
    for (std::size_t steps = 0; node->repair; ++steps)
    {
        const auto parent = node->repair->GetPlace().parent;
        const Node& above = world.m_nodes[parent.value_or(id)];
        if (!parent || !above.repair || !above.repair->IsParentOf(*node->repair))
        {
            return;
        }
        if (steps > world.m_nodes.size())
        {
            throw std::logic_error("the tree has a loop");
        }
        node = &above;
    }
}

void
RepairWorld::Node::RequestRebuild(const char* /* reason */)
{
    world.Schedule(id, 0, [this](TreeRepair& /* own */) { world.CallRoll(id); });
}

RepairWorld::RepairWorld(const Protocol& protocol,
                         Problem problem,
                         const Conditions& conditions,
                         uint32_t seed)
    : m_protocol(protocol),
      m_problem(std::move(problem)),
      m_conditions(conditions),
      m_random(seed)
{
    for (NodeId id = 0; id < m_problem.nodes; ++id)
    {
        m_nodes.emplace_back(*this, id);
    }
    CallRoll(m_problem.source);
}

void
RepairWorld::CallRoll(NodeId from)
{
    std::set<NodeId> reached{from};
    for (std::size_t before = 0; before < reached.size();)
    {
        before = reached.size();
        for (const auto& [ends, weight] : m_problem.arcs)
        {
            if (reached.count(ends.first) + reached.count(ends.second) > 0)
            {
                reached.insert({ends.first, ends.second});
            }
        }
    }
    for (const NodeId id : reached)
    {
        Node& node = m_nodes[id];
        ++node.rollCall;
        node.links.clear();
        node.repair.emplace(TreeRepair::Role{id,
                                             id == m_problem.source,
                                             m_problem.destinations.count(id) > 0,
                                             m_conditions.isWatched},
                            node);
    }
    for (const auto& [ends, weight] : m_problem.arcs)
    {
        const auto [tail, head] = ends;
        if (reached.count(tail) > 0)
        {
            m_nodes[tail].links.try_emplace(head, Link{head, {}, {}}).first->second.out = weight;
            m_nodes[head].links.try_emplace(tail, Link{tail, {}, {}}).first->second.in = weight;
        }
    }
    if (reached.count(m_problem.source) > 0)
    {
        Build(reached);
    }
}

void
RepairWorld::Build(const std::set<NodeId>& reached)
{
    m_built = RunAgents(m_protocol, m_problem, {}, m_random());
    ++m_trees;
    for (const NodeId id : reached)
    {
        TreeRepair::Commitment commitment{m_trees, {}, {}, {}};
        for (const auto& [child, parent] : m_built.parents)
        {
            commitment.parent = child == id ? parent : commitment.parent;
            if (parent == id)
            {
                commitment.children.push_back(child);
            }
        }
        if (m_built.standings.count(id) > 0)
        {
            commitment.standing = m_built.standings.at(id);
        }
        if (commitment.parent || id == m_problem.source)
        {
            m_nodes[id].repair->OnCommit(commitment, m_problem.destinations.count(id) > 0);
        }
    }
}

void
RepairWorld::Kill(NodeId node)
{
    m_nodes[node].isAlive = false;
    m_nodes[node].repair.reset();
    m_problem.destinations.erase(node);
    for (NodeId other = 0; other < m_problem.nodes; ++other)
    {
        Break(node, other);
    }
}

void
RepairWorld::Break(NodeId one, NodeId other)
{
    if (m_problem.arcs.erase({one, other}) + m_problem.arcs.erase({other, one}) > 0)
    {
        NoticeLostLink(one, other);
        NoticeLostLink(other, one);
    }
}

void
RepairWorld::NoticeLostLink(NodeId one, NodeId other)
{
    Schedule(one, DrawDelay(), [this, one, other](TreeRepair& repair) {
        m_nodes[one].links.erase(other);
        repair.OnLinkWorse(other);
    });
}

void
RepairWorld::SetMember(NodeId node, bool isMember)
{
    if (isMember ? m_problem.destinations.insert(node).second
                 : m_problem.destinations.erase(node) > 0)
    {
        if (m_nodes[node].repair)
        {
            m_nodes[node].repair->SetMember(isMember);
        }
    }
}

void
RepairWorld::Schedule(NodeId node, double delay, const std::function<void(TreeRepair&)>& action)
{
    m_events.emplace(m_now + delay, [this, node, action, rollCall = m_nodes[node].rollCall] {
        if (m_nodes[node].repair && m_nodes[node].rollCall == rollCall)
        {
            action(*m_nodes[node].repair);
        }
    });
}

void
RepairWorld::RunFor(double hops)
{
    const double end = m_now + hops;
    for (uint32_t steps = 0; !m_events.empty() && m_events.begin()->first <= end; ++steps)
    {
        if (steps > 1'000'000)
        {
            throw std::logic_error("the repairs do not end");
        }
        auto event = m_events.extract(m_events.begin());
        m_now = event.key();
        event.mapped()();
    }
    m_now = std::isfinite(end) ? end : m_now;
}

Outcome
RepairWorld::GetTree() const
{
    Outcome tree;
    for (std::vector<NodeId> open{m_problem.source}; !open.empty();)
    {
        const NodeId parent = open.back();
        open.pop_back();
        for (const NodeId child : m_nodes[parent].repair.value().GetPlace().children)
        {
            if (!m_nodes[child].repair ||
                !m_nodes[parent].repair->IsParentOf(*m_nodes[child].repair))
            {
                throw std::logic_error("a relay keeps a child that is dead or has left it");
            }
            tree.parents[child] = parent;
            open.push_back(child);
        }
    }
    return tree;
}

const Problem&
RepairWorld::GetProblem() const
{
    return m_problem;
}

const Outcome&
RepairWorld::GetBuilt() const
{
    return m_built;
}

bool
RepairWorld::IsAlive(NodeId node) const
{
    return m_nodes[node].isAlive;
}

uint32_t
RepairWorld::CountRebuilds() const
{
    return m_trees - 1;
}

bool
RepairWorld::AreLinked(NodeId one, NodeId other) const
{
    return m_problem.arcs.count({one, other}) + m_problem.arcs.count({other, one}) > 0;
}

double
RepairWorld::Draw()
{
    return std::ldexp(static_cast<double>(m_random()), -32);
}

double
RepairWorld::DrawDelay()
{
    double delay = Draw() < m_conditions.stragglers ? std::pow(10.0, 4 * Draw()) : Draw();
    while (Draw() < m_conditions.loss)
    {
        delay += 10;
    }
    return delay;
}

} // namespace ns3::minmax::agenttest
