// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FRAME_RECORD_H
#define MINMAX_FRAME_RECORD_H

#include "ns3/nstime.h"

#include <cstdint>
#include <optional>
#include <string_view>

namespace ns3::minmax
{

/// What a frame is spent on. Every frame is in exactly one phase.
enum class Phase : uint8_t
{
    DISCOVERY,
    CONSTRUCTION,
    MAINTENANCE,
    DATA,
};

/// One frame that a node handed to its device: a row of the trace.
struct FrameRecord
{
    Time time;                        ///< When it was handed over.
    uint32_t session{0};              ///< From 1, or 0 for a frame that serves no single session.
    uint32_t construction{0};         ///< Which of the session's trees it builds or uses, from 1.
    Phase phase{Phase::DISCOVERY};    ///< What it is for.
    uint32_t round{0};                ///< From 1, or 0 for a frame that belongs to no round.
    std::string_view type;            ///< Valid for as long as the program runs.
    uint32_t sender{0};               ///< A node id.
    std::optional<uint32_t> receiver; ///< Nothing for a broadcast.
    uint32_t bytes{0};                ///< Without the device's own headers.
    std::optional<double> powerDbm;   ///< Nothing on a link without transmit power.
    uint32_t c1{0};                   ///< How many of the paper's tree messages it stands for.
    uint32_t c2{0}; ///< How many of the paper's requests to outside nodes it stands for.
};

} // namespace ns3::minmax

#endif // MINMAX_FRAME_RECORD_H
