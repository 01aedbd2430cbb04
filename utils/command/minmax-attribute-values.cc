// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-attribute-values.h"

#include "minmax-options.h"

#include "ns3/minmax-input-error.h"
#include "ns3/nstime.h"
#include "ns3/string.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <limits>
#include <map>
#include <sstream>
#include <vector>

namespace ns3::minmax
{
namespace
{

std::string
CleanTime(const std::string& text)
{
    static const std::map<std::string, double> secondsByUnit{{"", 1},
                                                             {"fs", 1e-15},
                                                             {"ps", 1e-12},
                                                             {"ns", 1e-9},
                                                             {"us", 1e-6},
                                                             {"ms", 1e-3},
                                                             {"s", 1},
                                                             {"min", 60},
                                                             {"h", 3600},
                                                             {"d", 86400},
                                                             {"y", 365 * 86400}};
    const std::size_t split = std::min(text.find_first_not_of("+-0123456789.eE"), text.size());
    const auto unit = secondsByUnit.find(text.substr(split));
    if (split == 0 || unit == secondsByUnit.end())
    {
        throw InputError("'" + text + "' is not a time, such as 1.5s or 20ms");
    }
    // Debian's ns-3 has no asserts, and a negative delay there runs time backwards.
    const double seconds = ParseOptionNumber(text.substr(0, split)) * unit->second;
    if (seconds < 0 || seconds >= Time::Max().GetSeconds())
    {
        throw InputError("'" + text + "' is negative or beyond the end of simulated time");
    }
    return text;
}

std::string
CleanDataRate(const std::string& text)
{
    // ns-3 rejects an unknown unit itself, but reads 1.2.3Mbps as 1.2 and 1.5 as 1.
    const std::size_t split = text.find_first_not_of("0123456789.");
    if (split == std::string::npos)
    {
        return std::to_string(ParseOptionCount(text));
    }
    if (split == 0 || text.find_first_of(" \t") != std::string::npos)
    {
        throw InputError("'" + text + "' is not a data rate, such as 250kbps");
    }
    ParseOptionNumber(text.substr(0, split));
    return text;
}

/// Checks `ns3::Type` or `ns3::Type[Name=Value|Name=Value]`.
std::string
CleanObjectDescription(const std::string& text)
{
    const std::size_t bracket = text.find('[');
    const TypeId type = FindTypeId(text.substr(0, bracket));
    if (!type.HasConstructor())
    {
        throw InputError(type.GetName() + " is abstract");
    }
    if (bracket == std::string::npos)
    {
        return text;
    }
    if (text.find(']') != text.size() - 1 || text.find_first_of(" \t") != std::string::npos)
    {
        throw InputError("'" + text + "' is not of the form ns3::Type[Name=Value|Name=Value]");
    }
    std::vector<std::string> settings;
    std::istringstream list(text.substr(bracket + 1, text.size() - bracket - 2));
    for (std::string setting; std::getline(list, setting, '|');)
    {
        const Argument parts("--" + setting);
        const auto checker = FindAttribute(type, parts.name).second.checker;
        const std::string value = CleanAttributeValue(*checker, parts.value);
        if (!checker->CreateValidValue(StringValue(value)))
        {
            throw InputError("'" + parts.value + "' is not valid for " + parts.name);
        }
        settings.push_back(parts.name + "=" + value);
    }
    return type.GetName() + "[" + boost::join(settings, "|") + "]";
}

std::string
CleanEnum(const AttributeChecker& checker, const std::string& text)
{
    const std::string choices = checker.GetUnderlyingTypeInformation();
    if (text.find('|') != std::string::npos ||
        ("|" + choices + "|").find("|" + text + "|") == std::string::npos)
    {
        throw InputError("'" + text + "' is not one of " + choices);
    }
    return text;
}

} // namespace

TypeId
FindTypeId(const std::string& name)
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(name, &type))
    {
        throw InputError("there is no type '" + name + "'; --PrintTypeIds lists them");
    }
    return type;
}

std::pair<TypeId, TypeId::AttributeInformation>
FindAttribute(TypeId type, const std::string& name)
{
    for (TypeId owner = type;; owner = owner.GetParent())
    {
        for (std::size_t index = 0; index < owner.GetAttributeN(); ++index)
        {
            if (owner.GetAttribute(index).name == name)
            {
                return {owner, owner.GetAttribute(index)};
            }
        }
        if (!owner.HasParent() || owner.GetParent().GetUid() == 0)
        {
            throw InputError(type.GetName() + " has no attribute '" + name +
                             "'; --PrintAttributes=" + type.GetName() + " lists them");
        }
    }
}

std::string
CleanAttributeValue(const AttributeChecker& checker, const std::string& text)
{
    const std::string kind = checker.GetValueTypeName();
    const auto is = [&kind](const char* name) { return kind.find(name) != std::string::npos; };
    if (is("BooleanValue"))
    {
        return ParseOptionFlag(text) ? "true" : "false";
    }
    if (text.empty() && !is("StringValue"))
    {
        throw InputError("it needs a value");
    }
    if (is("UintegerValue"))
    {
        return std::to_string(ParseOptionCount(text));
    }
    if (is("IntegerValue"))
    {
        const std::size_t sign = text[0] == '-' ? 1 : 0;
        const auto size = ParseOptionCount(text.substr(sign), std::numeric_limits<int64_t>::max());
        return text.substr(0, sign) + std::to_string(size);
    }
    if (is("DoubleValue"))
    {
        ParseOptionNumber(text);
    }
    else if (is("TimeValue"))
    {
        return CleanTime(text);
    }
    else if (is("DataRateValue"))
    {
        return CleanDataRate(text);
    }
    else if (is("EnumValue"))
    {
        return CleanEnum(checker, text);
    }
    else if (is("PointerValue") || is("ObjectFactoryValue"))
    {
        return CleanObjectDescription(text);
    }
    else if (is("TypeIdValue"))
    {
        FindTypeId(text);
    }
    return text;
}

} // namespace ns3::minmax
