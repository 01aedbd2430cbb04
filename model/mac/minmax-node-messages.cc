// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-node-messages.h"

#include "ns3/minmax-refresh-messages.h"
#include "ns3/minmax-repair-messages.h"

namespace ns3::minmax
{

std::optional<Data>
UnpackData(Message message)
{
    if (message.type == RETRANSMITTED_DATA_TYPE.code)
    {
        message.type = Data::TYPE.code;
    }
    return Unpack<Data>(message);
}

const MessageType*
FindMessageType(const Protocol& protocol, uint8_t code)
{
    static const std::vector<MessageType> ownTypes{Hello::TYPE,
                                                   LinkReport::TYPE,
                                                   WaySearch::TYPE,
                                                   WayFound::TYPE,
                                                   WaySetup::TYPE,
                                                   WayConfirm::TYPE,
                                                   Ack::TYPE,
                                                   KeepAlive::TYPE,
                                                   RollCall::TYPE,
                                                   Data::TYPE,
                                                   RepairRequest::TYPE,
                                                   RETRANSMITTED_DATA_TYPE,
                                                   WayLandmark::TYPE,
                                                   WayUp::TYPE,
                                                   PowerReport::TYPE,
                                                   repair::GraftRequest::TYPE,
                                                   repair::GraftOffer::TYPE,
                                                   repair::Graft::TYPE,
                                                   repair::GraftPrune::TYPE,
                                                   repair::GraftRefusal::TYPE,
                                                   repair::CutDoubt::TYPE,
                                                   refresh::Movement::TYPE,
                                                   refresh::Wave::TYPE,
                                                   refresh::Reply::TYPE};
    const bool isOwn = code < FIRST_AGENT_CODE || IsRepairOrRefreshCode(code);
    for (const MessageType& type : isOwn ? ownTypes : protocol.messageTypes)
    {
        if (type.code == code)
        {
            return &type;
        }
    }
    return nullptr;
}

Phase
GetPhaseOf(uint8_t code)
{
    switch (code)
    {
    case Data::TYPE.code:
    case RepairRequest::TYPE.code:
    case RETRANSMITTED_DATA_TYPE.code:
        return Phase::DATA;
    case KeepAlive::TYPE.code:
    case RollCall::TYPE.code:
    case PowerReport::TYPE.code:
        return Phase::MAINTENANCE;
    default:
        if (IsRepairOrRefreshCode(code))
        {
            return Phase::MAINTENANCE;
        }
        return code < FIRST_AGENT_CODE ? Phase::DISCOVERY : Phase::CONSTRUCTION;
    }
}

} // namespace ns3::minmax
