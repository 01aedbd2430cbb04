// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_PICTURE_TEXT_H
#define MINMAX_PICTURE_TEXT_H

#include <string>

/// Text and numbers as they are written into a picture. Bytes that are not UTF-8, and control
/// characters, become U+FFFD, since one of them would make a whole SVG unreadable.
namespace ns3::minmax::picture
{

/// \return the text as the content of an XML or HTML element or attribute
std::string EscapeXml(const std::string& text);

/// \return the text as a JSON string that cannot end the script element around it
std::string QuoteJson(const std::string& text);

/// \return the text as a Graphviz label
std::string QuoteDot(const std::string& text);

/// \return the number with at most that many significant digits, whatever the locale
std::string Rounded(double number, int digits = 6);

/// \return the shortest JSON that reads back as the number; null if it is not finite
std::string Exact(double number);

/// \return a JSON array of the items, each written by `format`
template <typename Range, typename Format>
std::string
JsonArray(const Range& items, Format format)
{
    std::string text = "[";
    for (const auto& item : items)
    {
        text += text.size() > 1 ? "," : "";
        text += format(item);
    }
    return text + "]";
}

} // namespace ns3::minmax::picture

#endif // MINMAX_PICTURE_TEXT_H
