// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ATTRIBUTES_H
#define MINMAX_ATTRIBUTES_H

#include "minmax-options.h"

#include <string>
#include <vector>

namespace ns3::minmax
{

/// \return whether the name is that of an ns-3 global, or has the form of an attribute's
bool IsNs3Setting(const std::string& name);

/**
 * Sets `--RngRun=N`, another global, or `--ns3::Type::Attribute=V`.
 *
 * The value is checked first. What only the model itself can reject still ends the program with one
 * line and status 1.
 *
 * \throws InputError for an unknown name or a value that is not wholly valid
 */
void ApplyNs3Setting(const Argument& argument);

/// \return the attributes that were set so, as `ns3::Type::Attribute`
const std::vector<std::string>& GetGivenAttributes();

/// \return whether one of them is this one of the module's own, such as `IdealChannel::Loss`
bool WasAttributeGiven(const std::string& name);

} // namespace ns3::minmax

#endif // MINMAX_ATTRIBUTES_H
