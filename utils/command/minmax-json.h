// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_JSON_H
#define MINMAX_JSON_H

#include "ns3/minmax-number.h"

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace ns3::minmax
{

class JsonObject;

/// Appends a string; bytes that are not UTF-8 become replacement characters.
void AppendJson(std::string& json, std::string_view text);

/// Appends a number that reads back exactly, and as a float; null if it is not finite.
void AppendJson(std::string& json, double number);

/// Appends an object.
void AppendJson(std::string& json, const JsonObject& object);

/// Appends null.
void AppendJson(std::string& json, std::nullopt_t);

/// Appends an integer or a truth value.
template <class T, std::enable_if_t<std::is_integral_v<T>, int> = 0>
void
AppendJson(std::string& json, T value)
{
    if constexpr (std::is_same_v<T, bool>)
    {
        json += value ? "true" : "false";
    }
    else
    {
        AppendNumber(json, value);
    }
}

/// Appends an array.
template <class T>
void
AppendJson(std::string& json, const std::vector<T>& values)
{
    json += '[';
    const char* separator = "";
    for (const T& value : values)
    {
        json += separator;
        AppendJson(json, value);
        separator = ", ";
    }
    json += ']';
}

/// Appends a value, or null.
template <class T>
void
AppendJson(std::string& json, const std::optional<T>& value)
{
    if (value)
    {
        AppendJson(json, *value);
    }
    else
    {
        json += "null";
    }
}

/// The fields of an object, kept as text in the order in which they were added.
class JsonObject
{
  public:
    /// Adds a field of any type that AppendJson() takes. The key must be new.
    template <class T>
    JsonObject& Add(std::string_view key, const T& value)
    {
        std::string& field = m_fields.emplace_back();
        AppendJson(field, key);
        field += ": ";
        AppendJson(field, value);
        return *this;
    }

    /// \return each field as `"key": value`
    const std::vector<std::string>& GetFields() const
    {
        return m_fields;
    }

  private:
    std::vector<std::string> m_fields;
};

} // namespace ns3::minmax

#endif // MINMAX_JSON_H
