// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-number.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-weight-choice.h"
#include "ns3/minmax-xml-document.h"

#include <map>
#include <utility>

namespace ns3::minmax
{

namespace
{

/// Reads one document. Graphs nested in nodes, as yEd writes groups, join the outer one.
class GraphMlReader : public pugi::xml_tree_walker
{
  public:
    GraphMlReader(TopologyDraft& draft, pugi::xml_node& current)
        : m_draft(draft),
          m_current(current)
    {
    }

    void Read(pugi::xml_node root)
    {
        root.traverse(*this);
        m_current = {};
        if (m_edges.empty())
        {
            return;
        }
        const size_t weight = ChooseWeight(m_attributes, m_draft);
        const size_t declared = m_draft.nodes.GetSize();
        for (const pugi::xml_node& edge : m_edges)
        {
            m_current = edge;
            ReadEdge(edge, weight);
        }
        m_draft.WarnOfUndeclaredNodes(declared);
    }

    bool for_each(pugi::xml_node& element) override
    {
        m_current = element;
        const std::string_view name = GetLocalName(element);
        const std::string_view parent = GetLocalName(element.parent());
        if (name == "key" && depth() == 0)
        {
            ReadKey(element);
        }
        else if (name == "graph" && depth() == 0)
        {
            CheckGraph(element);
        }
        else if (name == "hyperedge")
        {
            throw InputError("hyperedges are not read");
        }
        else if (name == "node" && parent == "graph")
        {
            m_draft.AddNode(GetAttributeText(element, "id"));
        }
        else if (name == "edge" && parent == "graph")
        {
            m_edges.push_back(element);
        }
        else if (name == "data" && parent == "edge")
        {
            m_attributes[FindAttribute(element)].hasNumbers |=
                ToNumber(Trim(element.text().get())).has_value();
        }
        return true;
    }

  private:
    void CheckGraph(const pugi::xml_node& graph)
    {
        if (std::exchange(m_hasGraph, true))
        {
            throw InputError("the file holds more than one graph; keep one");
        }
        if (graph.attribute("edgedefault").empty() && !m_draft.options.undirected)
        {
            m_draft.Warn(
                "the graph has no edgedefault and was read as directed (see --undirected)");
        }
    }

    /// NetworkX declares one key for each type that an attribute's values have: they are merged.
    size_t AddAttribute(std::string_view name)
    {
        const auto [entry, isNew] = m_byName.emplace(name, m_attributes.size());
        if (isNew)
        {
            m_attributes.push_back({std::string(name), false});
            m_defaults.emplace_back();
        }
        return entry->second;
    }

    void ReadKey(const pugi::xml_node& key)
    {
        if (!IsOneOf(key.attribute("for").as_string("all"), "edge all"))
        {
            return;
        }
        const std::string_view id = GetAttributeText(key, "id");
        const std::string_view name = GetAttributeText(key, "attr.name");
        const size_t attribute = AddAttribute(name.empty() ? id : name);
        m_byKey[id] = attribute;
        for (const pugi::xml_node& child : key.children())
        {
            if (GetLocalName(child) == "default")
            {
                m_defaults[attribute] = Trim(child.text().get());
                m_attributes[attribute].hasNumbers |= ToNumber(m_defaults[attribute]).has_value();
            }
        }
    }

    size_t FindAttribute(const pugi::xml_node& data)
    {
        const std::string_view key = GetAttributeText(data, "key");
        const auto entry = m_byKey.find(key);
        return entry != m_byKey.end() ? entry->second : AddAttribute(key);
    }

    void ReadEdge(const pugi::xml_node& edge, size_t attribute)
    {
        const Vertex tail = m_draft.AddNode(GetAttributeText(edge, "source"));
        const Vertex head = m_draft.AddNode(GetAttributeText(edge, "target"));
        std::string_view text = m_defaults[attribute];
        for (const pugi::xml_node& data : edge.children())
        {
            if (GetLocalName(data) == "data" && FindAttribute(data) == attribute)
            {
                text = Trim(data.text().get());
            }
        }
        std::optional<double> weight;
        if (!text.empty())
        {
            weight = ParseNumber(text, Cite(m_attributes[attribute].name));
        }
        const bool isUsuallyDirected =
            ToLower(GetAttributeText(edge.parent(), "edgedefault")) != "undirected";
        m_draft.AddLink(tail, head, weight, edge.attribute("directed").as_bool(isUsuallyDirected));
    }

    TopologyDraft& m_draft;
    pugi::xml_node& m_current; ///< The element to blame for an error.
    bool m_hasGraph{false};
    std::vector<pugi::xml_node> m_edges;
    std::vector<LinkAttribute> m_attributes;
    std::vector<std::string_view> m_defaults;
    std::map<std::string_view, size_t> m_byName;
    std::map<std::string_view, size_t> m_byKey;
};

} // namespace

bool
IsGraphMl(std::string_view head)
{
    return IsXmlWith(head, "graphml");
}

void
ReadGraphMl(TextInput& input, TopologyDraft& draft)
{
    ReadXml(input, draft, "graphml", [&draft](pugi::xml_node root, pugi::xml_node& current) {
        GraphMlReader(draft, current).Read(root);
    });
}

} // namespace ns3::minmax
