// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_ENGINE_NAMES_H
#define MINMAX_ENGINE_NAMES_H

#include "ns3/type-id.h"

#include <map>
#include <stdexcept>
#include <string>

namespace ns3::minmax
{

/// \return whether a name is that of one of the standard protocols
inline bool
IsRivalName(const std::string& name)
{
    return name == "smf" || name == "mpl" || name == "odmrp";
}

/// \return the class of one of the module's engines
/// \throws std::invalid_argument for an unknown name
inline TypeId
FindEngine(const std::string& name)
{
    const std::map<std::string, std::string> classes{{"min-max", "TreeEngine"},
                                                     {"flood", "FloodEngine"},
                                                     {"smf", "SmfEngine"},
                                                     {"mpl", "MplEngine"},
                                                     {"odmrp", "OdmrpEngine"}};
    if (classes.count(name) == 0)
    {
        throw std::invalid_argument("unknown engine '" + name +
                                    "'; the engines are min-max, flood, smf, mpl and odmrp");
    }
    return TypeId::LookupByName("ns3::minmax::" + classes.at(name));
}

} // namespace ns3::minmax

#endif // MINMAX_ENGINE_NAMES_H
