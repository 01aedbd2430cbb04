// SPDX-License-Identifier: GPL-2.0-only

// Feeds libFuzzer's bytes to the frame decoder, and what it accepts to the readers of the node's
// own messages and of those that maintain a tree.

#include "ns3/minmax-frame.h"
#include "ns3/minmax-node-messages.h"
#include "ns3/minmax-refresh-messages.h"
#include "ns3/minmax-repair-messages.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <zlib.h>

namespace
{

using namespace ns3;
using namespace ns3::minmax;

/// A body that is read must take as many bytes when it is written again.
template <class... Bodies>
void
ReadAsEach(Message message)
{
    const auto read = [&message](auto blank) {
        using Body = decltype(blank);
        message.type = Body::TYPE.code;
        if (const auto body = Unpack<Body>(message); body && Pack(0, *body).size != message.size)
        {
            std::abort();
        }
    };
    (read(Bodies{}), ...);
}

void
Decode(const std::vector<uint8_t>& bytes)
{
    const auto frame = FrameHeader::Peek(Packet(bytes.data(), static_cast<uint32_t>(bytes.size())));
    if (!frame)
    {
        return;
    }
    // Each frame has one encoding, or its counted size would differ from its size on the air.
    Packet again;
    again.AddHeader(FrameHeader(*frame));
    std::vector<uint8_t> written(again.GetSize());
    again.CopyData(written.data(), again.GetSize());
    if (written.size() > bytes.size() || !std::equal(written.begin(), written.end(), bytes.begin()))
    {
        std::abort();
    }
    std::ostringstream printed;
    FrameHeader(*frame).Print(printed);
    ReadAsEach<Hello,
               LinkReport,
               WaySearch,
               WayFound,
               WaySetup,
               WayConfirm,
               WayLandmark,
               KeepAlive,
               RollCall,
               Data,
               RepairRequest,
               PowerReport>(frame->message);
    ReadAsEach<repair::GraftRequest,
               repair::GraftOffer,
               repair::Graft,
               repair::GraftPrune,
               repair::GraftRefusal,
               refresh::Movement,
               refresh::Wave,
               refresh::Reply>(frame->message);
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    std::vector<uint8_t> bytes(data, data + size);
    Decode(bytes);
    // Hardly any input would get past the checksum by itself.
    const auto checksum = crc32(0, data, static_cast<uInt>(size));
    for (int shift = 24; shift >= 0; shift -= 8)
    {
        bytes.push_back(static_cast<uint8_t>(checksum >> shift));
    }
    Decode(bytes);
    return 0;
}
