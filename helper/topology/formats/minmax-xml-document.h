// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_XML_DOCUMENT_H
#define MINMAX_XML_DOCUMENT_H

#include "ns3/minmax-text-input.h"
#include "ns3/minmax-topology-draft.h"

#include <functional>
#include <pugixml.hpp>
#include <string>
#include <string_view>

/// \file
/// What the readers of XML share. Internal.

namespace ns3::minmax
{

/// \return whether a text starts as XML does, and mentions an element, with or without a prefix
bool IsXmlWith(std::string_view head, const std::string& element);

/**
 * Parse a file, check its depth and its outermost element, and hand that to a reader.
 *
 * \param input the file
 * \param draft the limits
 * \param rootName the name that the outermost element must have
 * \param read gets that element, and a variable for the element to blame if it throws an InputError
 */
void ReadXml(TextInput& input,
             const TopologyDraft& draft,
             std::string_view rootName,
             const std::function<void(pugi::xml_node root, pugi::xml_node& current)>& read);

/// \return an element's name without its namespace prefix
std::string_view GetLocalName(const pugi::xml_node& element);

/// \return an attribute's value, or an empty text \throws InputError if it is not UTF-8
std::string_view GetAttributeText(const pugi::xml_node& element, const char* name);

/// \return an element's own text, trimmed \throws InputError if it is not UTF-8
std::string_view GetElementText(const pugi::xml_node& element);

} // namespace ns3::minmax

#endif // MINMAX_XML_DOCUMENT_H
