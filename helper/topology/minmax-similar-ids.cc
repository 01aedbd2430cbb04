// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-similar-ids.h"

#include "ns3/minmax-text.h"

#include <unordered_map>

namespace ns3::minmax
{

namespace
{

/// \return the id in lower case, with ASCII for full-width forms, and without a final "." or ".0"
std::string
FoldId(const std::string& id)
{
    std::string narrow;
    for (size_t i = 0; i < id.size(); ++i)
    {
        if (id[i] == '\xEF' && (id[i + 1] == '\xBC' || id[i + 1] == '\xBD'))
        {
            const bool isLowWide = id[i + 1] == '\xBC';
            i += 2;
            narrow += static_cast<char>((isLowWide ? 0x20 : 0x60) + (id[i] & 0x3F));
        }
        else
        {
            narrow += id[i];
        }
    }
    const size_t point = narrow.rfind('.');
    if (point != std::string::npos &&
        (point + 1 == narrow.size() ||
         (narrow.substr(point) == ".0" && IsDigits(narrow.substr(0, point)))))
    {
        narrow.resize(point);
    }
    return ToLower(narrow);
}

/// An id with a "?" for each accented Latin letter, and how those letters were stored.
struct AccentPattern
{
    std::string text;
    bool hasCombiningMark{false};
};

AccentPattern
MaskAccents(const std::string& id)
{
    AccentPattern pattern;
    for (size_t i = 0; i < id.size(); ++i)
    {
        const auto lead = static_cast<unsigned char>(id[i]);
        const bool isMark = lead == 0xCC && !pattern.text.empty(); // U+0300 to U+033F
        const bool isLetter = lead >= 0xC3 && lead <= 0xC8;        // U+00C0 to U+023F
        if (isMark)
        {
            pattern.text.pop_back();
            pattern.hasCombiningMark = true;
        }
        pattern.text += isMark || isLetter ? '?' : id[i];
        i += isMark || isLetter ? 1 : 0;
    }
    return pattern;
}

} // namespace

std::optional<std::pair<std::string, std::string>>
FindSimilarIds(const NodeIndex& nodes)
{
    const auto& ids = nodes.GetNames();
    NodeIndex folds;
    std::vector<const std::string*> idOfFold;
    std::unordered_map<std::string, std::pair<const std::string*, bool>> patterns;
    for (const std::string& id : ids)
    {
        if (!IsAllAscii(id))
        {
            const auto [text, hasMark] = MaskAccents(id);
            const auto& first = patterns.try_emplace(text, &id, hasMark).first->second;
            if (first.second != hasMark)
            {
                return std::pair(*first.first, id);
            }
        }
        const std::string fold = IsDigits(id) ? id : FoldId(id);
        if (fold == id)
        {
            continue;
        }
        if (nodes.Find(fold))
        {
            return std::pair(fold, id);
        }
        if (const Vertex place = folds.Add(fold); place < idOfFold.size())
        {
            return std::pair(*idOfFold[place], id);
        }
        idOfFold.push_back(&id);
    }
    return std::nullopt;
}

} // namespace ns3::minmax
