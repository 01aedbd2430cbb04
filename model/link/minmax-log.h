// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_LOG_H
#define MINMAX_LOG_H

#include "ns3/log.h"

/**
 * NS_LOG_COMPONENT_DEFINE gives a file one variable of a fixed name, so two files with components
 * could not be compiled as one. These macros take the component's name instead, and like ns-3's
 * own they cost nothing in a build without logging.
 */
#define MINMAX_LOG_COMPONENT(name) static ns3::LogComponent g_log##name(#name, __FILE__)

/// Logs to a component at one of ns-3's levels: WARN, DEBUG, INFO or LOGIC.
#define MINMAX_LOG(name, level, text)                                                              \
    do                                                                                             \
    {                                                                                              \
        [[maybe_unused]] ns3::LogComponent& g_log = g_log##name;                                   \
        NS_LOG_##level(text);                                                                      \
    } while (false)

#endif // MINMAX_LOG_H
