// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_JSON_H
#define MINMAX_JSON_H

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::minmax
{

/// The fields of an object, in the order in which they were added.
class JsonObject
{
  public:
    /**
     * Adds a field: a text, a number, a truth value, an object, or a vector or an optional of
     * those. What is absent, and a number that is not finite, become null.
     */
    template <class T>
    JsonObject& Add(std::string_view key, const T& value)
    {
        m_object[std::string(key)] = Convert(value);
        return *this;
    }

    /// \return each field as `"key": value`, so that each can have a line of its own
    std::vector<std::string> GetFields() const;

  private:
    using Value = nlohmann::ordered_json;

    static Value Convert(const JsonObject& object);
    static Value Convert(std::nullopt_t);

    template <class T>
    static Value Convert(const T& value)
    {
        return value;
    }

    template <class T>
    static Value Convert(const std::optional<T>& value)
    {
        return value ? Convert(*value) : Value();
    }

    template <class T>
    static Value Convert(const std::vector<T>& values)
    {
        Value array = Value::array();
        for (const T& value : values)
        {
            array.push_back(Convert(value));
        }
        return array;
    }

    Value m_object = Value::object();
};

// These two write the lists that have an item for each node. The JSON library is four to eight
// times as slow there, since it sets up a writer for each value or holds the whole document.

/// Appends a string; bytes that are not UTF-8 become replacement characters.
void AppendJson(std::string& json, std::string_view text);

/// Appends a number that reads back exactly, and as a float; null if it is not finite.
void AppendJson(std::string& json, double number);

} // namespace ns3::minmax

#endif // MINMAX_JSON_H
