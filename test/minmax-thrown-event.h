// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_THROWN_EVENT_H
#define MINMAX_THROWN_EVENT_H

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace ns3::minmax
{

/// ns-3 never frees an event that throws. While this lives, new memory does not count as a leak.
struct ThrownEventScope
{
#ifdef __SANITIZE_ADDRESS__
    __lsan::ScopedDisabler disabler;
#endif
};

} // namespace ns3::minmax

#endif // MINMAX_THROWN_EVENT_H
