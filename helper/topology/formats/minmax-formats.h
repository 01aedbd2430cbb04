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
/// The file formats. Each has a test on the start of a file and a reader, in a file of its own,
/// and a row in the table of minmax-formats.cc. Internal.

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

/// \return the end of a message, which lists the formats
std::string ListReadFormats();

/// Read the next line that has words, without a # and what follows it. \return false at the end
bool NextWords(TextInput& input, std::vector<std::string_view>& words);

/// \return the message for a file that is in none of the formats, which lists them
std::string DescribeUnknownFormat(const std::string& cause);

/// \return the first lines of a text that are neither empty nor begin with #, trimmed
std::vector<std::string_view> GetFirstLines(std::string_view head, size_t most);

/// \return the name of a format that the file is in and that is not read, or an empty text
std::string_view NameForeignFormat(std::string_view head);

/// \return whether the text begins as WriteArcTable begins it; no id can then put that in doubt
bool HasPlainArcHeader(std::string_view head);

bool IsGraphMl(std::string_view head);
void ReadGraphMl(TextInput& input, TopologyDraft& draft);

bool IsK7(std::string_view head);
void ReadK7(TextInput& input, TopologyDraft& draft);

bool IsJson(std::string_view head);
void ReadJson(TextInput& input, TopologyDraft& draft);

bool IsStp(std::string_view head);
void ReadStp(TextInput& input, TopologyDraft& draft);

bool IsTossim(std::string_view head);
void ReadTossim(TextInput& input, TopologyDraft& draft);

bool IsNs2(std::string_view head);
void ReadNs2(TextInput& input, TopologyDraft& draft);

bool IsInet(std::string_view head);
void ReadInet(TextInput& input, TopologyDraft& draft);

bool IsRocketfuel(std::string_view head);
void ReadRocketfuel(TextInput& input, TopologyDraft& draft);

void ReadTable(TextInput& input, TopologyDraft& draft);

} // namespace ns3::minmax

#endif // MINMAX_FORMATS_H
