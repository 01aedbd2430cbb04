// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_NODE_SESSIONS_H
#define MINMAX_NODE_SESSIONS_H

#include "ns3/minmax-construction.h"

#include <boost/container/flat_map.hpp>
#include <map>
#include <set>

namespace ns3::minmax
{

/// One node's part in all multicast sessions: when to build, and which agent gets a message.
class NodeSessions
{
  public:
    NodeSessions();

    /// Says what the source knows too, so no notice is needed.
    void PresetMembership(uint32_t session, bool isMember);

    /// Joins or leaves, and tells the source.
    void ChangeMembership(uint32_t session, bool isMember);

    bool IsMember(uint32_t session) const;

    std::vector<uint32_t> ListMemberships() const;

    /// Makes this node a session's source; it builds as soon as it knows its links.
    void BeginSession(uint32_t session, const std::vector<NodeId>& destinations);

    /// Lets a source that had given up try again.
    void Revive();

    /// Ends all constructions. Call it before the survey that they rely on goes.
    void LeaveSurvey();

    void EnterSurvey(const NodeContext& station, Survey& survey);
    void OnSettled();
    void OnLinked();
    void OnMessage(const Frame& frame);

    /// \return that of the lowest session, which is usually the only one, or null
    const Construction* GetFirstConstruction() const;

    /// Gives the data plane this node's children, by session and construction.
    std::function<void(uint32_t, uint32_t, const std::vector<Branch>&)> onCommit;

  private:
    struct Part
    {
        uint32_t latest{0}; ///< The number of the newest construction.
        bool isMember{false};
        uint32_t membershipSerial{0}; ///< Of its last notice; 0 if it never changed.
        std::shared_ptr<Construction> construction;
    };

    struct Source
    {
        std::set<NodeId> destinations;
        std::map<NodeId, uint32_t> membershipSerials;
        bool wantsTree{true};
        uint32_t restarts{0}; ///< Surveys since it last finished a tree.
    };

    void Outdate(uint32_t session, Source& source);
    void CatchUp();
    Construction& Construct(uint32_t session, uint32_t number);
    void OnNotice(uint32_t session, const Notice& notice, std::optional<NodeId> from);

    using PartList = boost::container::small_vector<std::pair<uint32_t, Part>, 1>;

    boost::container::flat_map<uint32_t, Part, std::less<>, PartList> m_parts;
    const NodeContext* m_station{nullptr};
    Survey* m_survey{nullptr};
    bool m_isSettled{false};
    bool m_isInvolved{false}; ///< A construction has come by during this survey.
    bool m_hasLateLink{false};
    uint32_t m_serial{0};
    std::map<uint32_t, Source> m_sources;
    std::vector<Frame> m_early; ///< What came before the links were known.
    std::map<std::pair<uint32_t, NodeId>, uint32_t> m_noticeSerials; ///< By session and node.
    Alarm m_alarm;
};

} // namespace ns3::minmax

#endif // MINMAX_NODE_SESSIONS_H
