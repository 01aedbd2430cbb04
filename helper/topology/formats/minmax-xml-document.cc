// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-xml-document.h"

#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"

namespace ns3::minmax
{

namespace
{

/// A character reference can spell what no valid file holds.
std::string_view
RequireUnicode(std::string_view text)
{
    if (CountValidUtf8(text) < text.size())
    {
        throw InputError(Cite(text) + " refers to a character that Unicode does not have");
    }
    return text;
}

class DepthCheck : public pugi::xml_tree_walker
{
  public:
    DepthCheck(const TopologyDraft& draft, pugi::xml_node& current)
        : m_draft(draft),
          m_current(current)
    {
    }

    bool for_each(pugi::xml_node& element) override
    {
        m_current = element;
        m_draft.CheckNesting(depth() + 1);
        return true;
    }

  private:
    const TopologyDraft& m_draft;
    pugi::xml_node& m_current;
};

} // namespace

bool
IsXmlWith(std::string_view head, const std::string& element)
{
    return StartsWith(Trim(head), "<") &&
           (Contains(head, "<" + element) || Contains(head, ":" + element));
}

void
ReadXml(TextInput& input,
        const TopologyDraft& draft,
        std::string_view rootName,
        const std::function<void(pugi::xml_node root, pugi::xml_node& current)>& read)
{
    const std::string text = input.ReadAll();
    const auto blame = [&](ptrdiff_t offset) {
        input.SetLineNumber(offset < 0 ? 0 : 1 + CountLineEnds(text.substr(0, offset)));
    };
    // pugixml expands no entity that a document defines, and fetches nothing.
    pugi::xml_document document;
    const pugi::xml_parse_result result =
        document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (result.status != pugi::status_ok)
    {
        blame(result.offset);
        throw InputError("not well-formed XML: " + ToLower(result.description()));
    }
    pugi::xml_node root = document.document_element();
    pugi::xml_node current;
    try
    {
        if (GetLocalName(root) != rootName)
        {
            throw InputError("the outermost element is not " + Cite(rootName));
        }
        DepthCheck check(draft, current);
        root.traverse(check);
        current = {};
        read(root, current);
    }
    catch (const InputError&)
    {
        blame(current.offset_debug());
        throw;
    }
}

std::string_view
GetLocalName(const pugi::xml_node& element)
{
    const std::string_view name = element.name();
    return name.substr(name.find(':') + 1);
}

std::string_view
GetAttributeText(const pugi::xml_node& element, const char* name)
{
    return RequireUnicode(element.attribute(name).value());
}

std::string_view
GetElementText(const pugi::xml_node& element)
{
    return Trim(RequireUnicode(element.text().get()));
}

} // namespace ns3::minmax
