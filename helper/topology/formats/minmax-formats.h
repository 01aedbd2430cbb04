// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_FORMATS_H
#define MINMAX_FORMATS_H

#include "ns3/minmax-text-input.h"
#include "ns3/minmax-topology-draft.h"

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

/// \file
/// The file formats. Internal.

/**
 * One row for each format: its name for --input, its test on the start of a file, and its reader.
 * The rows declare those functions, and give the help, the fuzzer and the tests their lists. They
 * are in the order of trial: K7, for one, starts with a line of JSON.
 *
 * A format without a test is a kind of table, and tables are what is left over; or else it is a
 * kind of JSON, which the reader of JSON tells from the whole document.
 */
#define MINMAX_FORMATS(TESTED, UNTESTED)                                                           \
    UNTESTED("arcs", ReadTable)                                                                    \
    UNTESTED("positions", ReadTable)                                                               \
    TESTED("graphml", IsGraphMl, ReadGraphMl)                                                      \
    TESTED("sumo", IsSumo, ReadSumo)                                                               \
    TESTED("cooja", IsCooja, ReadCooja)                                                            \
    TESTED("k7", IsK7, ReadK7)                                                                     \
    TESTED("json", IsJson, ReadJson)                                                               \
    UNTESTED("geojson", ReadGeoJson)                                                               \
    TESTED("stp", IsStp, ReadStp)                                                                  \
    TESTED("tossim", IsTossim, ReadTossim)                                                         \
    TESTED("ns2", IsNs2, ReadNs2)                                                                  \
    TESTED("gml", IsGml, ReadGml)                                                                  \
    TESTED("networkx", IsNetworkX, ReadNetworkX)                                                   \
    TESTED("olsr", IsOlsr, ReadOlsr)                                                               \
    TESTED("castalia", IsCastalia, ReadCastalia)                                                   \
    TESTED("inet", IsInet, ReadInet)                                                               \
    TESTED("rocketfuel", IsRocketfuel, ReadRocketfuel)                                             \
    TESTED("bonnmotion", IsBonnMotion, ReadBonnMotion)                                             \
    UNTESTED("matrix", ReadTable)                                                                  \
    UNTESTED("waypoints", ReadTable)

namespace ns3::minmax
{

/**
 * Recognise a file's format and read it into a draft.
 *
 * \param stream the file's bytes
 * \param fileName for messages
 * \param draft holds the options and the limits
 * \throws InputError that names the file, the line and the cause
 */
void ReadTopologyFile(std::istream& stream, const std::string& fileName, TopologyDraft& draft);

/// \return the names that --input takes
std::vector<std::string> GetFormatNames();

/// \return the end of a message, which lists the formats
std::string ListReadFormats();

/// Read the next line that has words, without a # and what follows it. \return false at the end
bool NextWords(TextInput& input, std::vector<std::string_view>& words);

/// \return the message for a file that is in none of the formats, which lists them
std::string DescribeUnknownFormat(const std::string& cause);

/// \return the first lines of a text that are neither empty nor begin with #, trimmed
std::vector<std::string_view> GetFirstLines(std::string_view head, size_t most);

/// \return the first of those lines, or an empty text
std::string_view GetFirstLine(std::string_view head);

/// \return the name of a format that the file is in and that is not read, or an empty text
std::string_view NameForeignFormat(std::string_view head);

/// \return whether the text begins as WriteArcTable begins it; no id can then put that in doubt
bool HasPlainArcHeader(std::string_view head);

#define MINMAX_DECLARE_READER(name, reader) void reader(TextInput& input, TopologyDraft& draft);
#define MINMAX_DECLARE_BOTH(name, test, reader)                                                    \
    bool test(std::string_view head);                                                              \
    MINMAX_DECLARE_READER(name, reader)
MINMAX_FORMATS(MINMAX_DECLARE_BOTH, MINMAX_DECLARE_READER)
#undef MINMAX_DECLARE_BOTH
#undef MINMAX_DECLARE_READER

} // namespace ns3::minmax

#endif // MINMAX_FORMATS_H
