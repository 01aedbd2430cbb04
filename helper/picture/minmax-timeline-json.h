// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TIMELINE_JSON_H
#define MINMAX_TIMELINE_JSON_H

#include "ns3/minmax-scene.h"
#include "ns3/minmax-timeline.h"

#include <string>

namespace ns3::minmax::picture
{

/// \return the timeline as the page's script reads it, with places in the scene's coordinates
std::string FormatTimeline(const Timeline& timeline, const Scene& scene);

} // namespace ns3::minmax::picture

#endif // MINMAX_TIMELINE_JSON_H
