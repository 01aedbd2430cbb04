// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_JSON_DOCUMENT_H
#define MINMAX_JSON_DOCUMENT_H

#include "ns3/minmax-text-input.h"
#include "ns3/minmax-topology-draft.h"

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

/// \file
/// What the readers of JSON share. Internal.

namespace ns3::minmax
{

using Json = nlohmann::json;

/// Refuse a text that is nested too deeply for the library's recursive functions.
void CheckJsonNesting(std::string_view text, const TopologyDraft& draft);

/// \return the whole file, parsed \throws InputError if it is no JSON or is nested too deeply
Json ParseJsonDocument(TextInput& input, const TopologyDraft& draft);

/// \return an object's member, or null if it has none or is no object
const Json& GetMember(const Json& object, const std::string& name);

/// \return the text of an id, which is empty for null; 282 and "282" are one node
std::string ToNodeId(const Json& id);

/// \return a node's own id, under the usual name or that of meshviewer; or null
const Json& GetOwnId(const Json& node);

/// \return a number, which may be in quotes, or nothing for null and an empty text
std::optional<double> ToJsonNumber(const Json& value, const std::string& name);

/**
 * Read a list of nodes that have coordinates, as x and y or as latitude and longitude.
 *
 * \return false, with nothing read, if none has
 */
bool TryReadJsonPositions(const Json& nodes, TopologyDraft& draft);

/// Read the points of a GeoJSON document.
void ReadGeoJsonDocument(const Json& document, TopologyDraft& draft);

/// \return the output of batadv-vis as NetJSON, with a node's interfaces joined into one node
Json ConvertBatmanVis(const Json& routers);

/// \return the topology table of olsrd's jsoninfo plugin as NetJSON
Json ConvertOlsrTopology(const Json& entries);

} // namespace ns3::minmax

#endif // MINMAX_JSON_DOCUMENT_H
