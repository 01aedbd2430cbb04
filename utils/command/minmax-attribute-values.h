// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ATTRIBUTE_VALUES_H
#define MINMAX_ATTRIBUTE_VALUES_H

#include "ns3/attribute.h"
#include "ns3/type-id.h"

#include <string>
#include <utility>

/// \file
/// Checks the names and values of ns-3's attributes before ns-3 sees them, since it reads only a
/// prefix of many values and aborts on others.

namespace ns3::minmax
{

/// \throws InputError if there is no type of that name
TypeId FindTypeId(const std::string& name);

/**
 * \return an attribute of a type or of its parents, with the type that declares it
 * \throws InputError if there is none of that name
 */
std::pair<TypeId, TypeId::AttributeInformation> FindAttribute(TypeId type, const std::string& name);

/**
 * \return the value in a spelling that ns-3 reads in full
 * \throws InputError if it has none
 */
std::string CleanAttributeValue(const AttributeChecker& checker, const std::string& text);

} // namespace ns3::minmax

#endif // MINMAX_ATTRIBUTE_VALUES_H
