// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-picture-text.h"
#include "ns3/minmax-picture.h"
#include "ns3/minmax-scene.h"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <string_view>

namespace ns3::minmax
{
namespace picture
{
namespace
{

constexpr double SIDE = 720; ///< Pixels for a length of 1 in the scene.
constexpr double MARGIN = 36;
constexpr double TOP = 88;
constexpr double LEGEND_LEFT = SIDE + 2 * MARGIN + 20;
constexpr double PAGE_WIDTH = LEGEND_LEFT + 200;
constexpr double LEGEND_HEIGHT = 370;
constexpr size_t MOST_LABELS = 150; ///< Past this, ids and arrows hide the network.

std::string
Attribute(const char* name, double value)
{
    return std::string(" ") + name + "=\"" + Rounded(value) + '"';
}

std::string
Coordinates(double x, double y)
{
    return Rounded(x) + ' ' + Rounded(y);
}

/// \return the path data of a shape around a point
std::string
Outline(std::string_view shape, double x, double y, double r)
{
    const auto to = [](double dx, double dy) { return ' ' + Coordinates(dx, dy); };
    if (shape == "square")
    {
        return "M" + Coordinates(x - r, y - r) + "l" + to(2 * r, 0) + to(0, 2 * r) + to(-2 * r, 0) +
               "z";
    }
    if (shape == "diamond")
    {
        const double d = 1.25 * r;
        return "M" + Coordinates(x, y - d) + "l" + to(d, d) + to(-d, d) + to(-d, -d) + "z";
    }
    if (shape == "triangle")
    {
        return "M" + Coordinates(x, y - r) + "l" + to(r, 1.7 * r) + to(-2 * r, 0) + "z";
    }
    if (shape == "cross")
    {
        return "M" + Coordinates(x - r, y - r) + "l" + to(2 * r, 2 * r) + "m" + to(0, -2 * r) +
               "l" + to(-2 * r, 2 * r);
    }
    const std::string halfTurn = "a" + Coordinates(r, r) + " 0 1 0";
    return "M" + Coordinates(x - r, y) + halfTurn + to(2 * r, 0) + halfTurn + to(-2 * r, 0) + "z";
}

/// How a kind of line is drawn, in the picture and in its legend.
struct Pen
{
    const char* name;
    const char* colour;
    double width;
    bool isDashed;
};

class SvgWriter
{
  public:
    SvgWriter(std::ostream& os, const Scene& scene, const std::vector<std::string>& names)
        : m_os(os),
          m_scene(scene),
          m_names(names),
          m_radius(std::clamp(75 / std::sqrt(static_cast<double>(names.size())), 1.4, 7.0))
    {
    }

    void Write(const MulticastTree& tree)
    {
        const double bottom = TOP + std::max(SIDE * m_scene.height, LEGEND_HEIGHT) + MARGIN + 24;
        const double height = bottom + 18 * static_cast<double>(m_scene.notes.size()) + 4;
        m_os << "<svg xmlns=\"http://www.w3.org/2000/svg\"" << Attribute("width", PAGE_WIDTH)
             << Attribute("height", height) << " viewBox=\"0 0 " << Coordinates(PAGE_WIDTH, height)
             << "\" font-family=\"sans-serif\" font-size=\"13\">\n<title>"
             << EscapeXml(m_scene.title) << "</title>\n"
             << "<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n";
        WriteText(MARGIN, 30, m_scene.title, " font-size=\"18\" font-weight=\"bold\"");
        WriteText(MARGIN, 52, m_scene.summary);
        WriteSide();
        WriteArcs(m_scene.links, {"links", LINK_COLOUR, m_radius / 7, false}, "Link");
        WriteArcs(m_scene.crossing, {"cut", CUT_COLOUR, m_radius / 5, true}, "Arc across the cut");
        WriteArcs(tree.arcs, {"tree", TREE_COLOUR, m_radius / 4 + 0.6, false}, "Tree arc");
        WriteArrows(tree.arcs, TREE_COLOUR, 1);
        WriteNodes();
        WriteMeasure();
        WriteScale(bottom - 22);
        double y = bottom;
        for (const std::string& note : m_scene.notes)
        {
            WriteText(MARGIN, y + 6, note, " fill=\"#555555\"");
            y += 18;
        }
        m_os << "</svg>\n";
    }

  private:
    double X(Vertex vertex) const
    {
        return MARGIN + SIDE * (m_scene.nodes[vertex].x + (1 - m_scene.width) / 2);
    }

    double Y(Vertex vertex) const
    {
        return TOP + SIDE * m_scene.nodes[vertex].y +
               std::max(0.0, LEGEND_HEIGHT - SIDE * m_scene.height) / 2;
    }

    void WriteText(double x, double y, const std::string& text, const char* attributes = "")
    {
        m_os << "<text" << Attribute("x", x) << Attribute("y", y) << attributes << '>'
             << EscapeXml(text) << "</text>\n";
    }

    void WriteStroke(const std::string& path, const Pen& pen)
    {
        m_os << "<path class=\"" << pen.name << "\" fill=\"none\" stroke=\"" << pen.colour << '"'
             << Attribute("stroke-width", pen.width)
             << (pen.isDashed ? " stroke-dasharray=\"4 3\"" : "") << " d=\"" << path << "\"/>\n";
    }

    void WriteFill(const std::string& path, const char* colour)
    {
        m_os << "<path fill=\"" << colour << "\" d=\"" << path << "\"/>\n";
    }

    /// \return the height at which the entry's sample belongs
    double AddToLegend(const std::string& label)
    {
        m_legendY += 24;
        WriteText(LEGEND_LEFT + 32, m_legendY + 4, label);
        return m_legendY;
    }

    void WriteSide()
    {
        std::string path;
        for (Vertex vertex = 0; vertex < m_names.size(); ++vertex)
        {
            if (m_scene.nodes[vertex].isShaded)
            {
                path += Outline("circle", X(vertex), Y(vertex), 2.5 * m_radius + 2);
            }
        }
        if (!path.empty())
        {
            path += Outline("circle", LEGEND_LEFT + 12, AddToLegend(m_scene.shadedSide), 10);
            WriteFill(path, SIDE_COLOUR);
        }
    }

    void WriteArcs(const std::vector<Arc>& arcs, const Pen& pen, const char* label)
    {
        if (arcs.empty())
        {
            return;
        }
        // XML readers refuse a very long attribute.
        constexpr size_t ARCS_A_PATH = 1000;
        for (size_t first = 0; first < arcs.size(); first += ARCS_A_PATH)
        {
            std::string path;
            for (size_t i = first; i < std::min(arcs.size(), first + ARCS_A_PATH); ++i)
            {
                path += "M" + Coordinates(X(arcs[i].tail), Y(arcs[i].tail)) + "L" +
                        Coordinates(X(arcs[i].head), Y(arcs[i].head));
            }
            WriteStroke(path, pen);
        }
        WriteStroke("M" + Coordinates(LEGEND_LEFT, AddToLegend(label)) + "h24",
                    {"legend", pen.colour, std::max(pen.width, 1.5), pen.isDashed});
    }

    void WriteArrows(const std::vector<Arc>& arcs, const char* colour, double scale)
    {
        if (m_names.size() > MOST_LABELS)
        {
            return;
        }
        for (const Arc& arc : arcs)
        {
            const double dx = X(arc.head) - X(arc.tail);
            const double dy = Y(arc.head) - Y(arc.tail);
            if (std::hypot(dx, dy) > 4 * m_radius)
            {
                m_os << "<path d=\"M5 0L-4 4V-4z\" fill=\"" << colour << "\" transform=\"translate("
                     << Coordinates(X(arc.tail) + dx / 2, Y(arc.tail) + dy / 2) << ") rotate("
                     << Rounded(std::atan2(dy, dx) * 180 / M_PI) << ") scale(" << Rounded(scale)
                     << ")\"/>\n";
            }
        }
    }

    void WriteBottleneck()
    {
        if (!m_scene.bottleneck)
        {
            return;
        }
        const Arc arc = *m_scene.bottleneck;
        WriteArcs({arc},
                  {"bottleneck", BOTTLENECK_COLOUR, m_radius / 2 + 2, false},
                  "Bottleneck arc");
        WriteArrows({arc}, BOTTLENECK_COLOUR, 1.8);
        // A short arc among thousands needs a ring to be found.
        if (std::hypot(X(arc.head) - X(arc.tail), Y(arc.head) - Y(arc.tail)) < 30)
        {
            WriteStroke(Outline("circle",
                                (X(arc.tail) + X(arc.head)) / 2,
                                (Y(arc.tail) + Y(arc.head)) / 2,
                                22),
                        {"ring", BOTTLENECK_COLOUR, 2.5, false});
        }
    }

    void WriteNodes()
    {
        // With many nodes the bottleneck would be buried; with few it would cover its own ends.
        const bool isCrowded = m_names.size() > MOST_LABELS;
        if (!isCrowded)
        {
            WriteBottleneck();
        }
        std::array<bool, ROLE_STYLES.size()> isPresent{};
        std::string crosses;
        m_os << "<g stroke=\"#222222\"" << Attribute("stroke-width", m_radius / 7) << ">\n";
        for (Vertex vertex = 0; vertex < m_names.size(); ++vertex)
        {
            const SceneNode& node = m_scene.nodes[vertex];
            const RoleStyle& style = ROLE_STYLES[node.role];
            const double radius =
                style.size * (node.role == SOURCE ? std::max(m_radius, 4.0) : m_radius);
            isPresent[node.role] = true;
            m_os << "<path class=\"node\" fill=\"" << m_scene.GetFill(vertex) << "\" d=\""
                 << Outline(style.shape, X(vertex), Y(vertex), radius) << "\"><title>"
                 << EscapeXml(m_names[vertex]) << "</title></path>\n";
            if (node.isDead)
            {
                crosses += Outline("cross", X(vertex), Y(vertex), m_radius + 3);
            }
        }
        m_os << "</g>\n";
        if (isCrowded)
        {
            WriteBottleneck();
        }
        for (Vertex vertex = 0; !isCrowded && vertex < m_names.size(); ++vertex)
        {
            const double offset = m_radius * ROLE_STYLES[m_scene.nodes[vertex].role].size;
            WriteText(X(vertex) + offset + 1,
                      Y(vertex) - offset,
                      m_names[vertex],
                      " font-size=\"11\"");
        }
        for (size_t role = 0; role < ROLE_STYLES.size(); ++role)
        {
            const RoleStyle& style = ROLE_STYLES[role];
            if (isPresent[role])
            {
                const double y = AddToLegend(style.label);
                m_os << "<path stroke=\"#222222\" fill=\""
                     << (m_scene.measures.empty() ? style.fill : "#ffffff") << "\" d=\""
                     << Outline(style.shape, LEGEND_LEFT + 12, y, 5.5 * style.size) << "\"/>\n";
            }
        }
        if (!crosses.empty())
        {
            crosses += Outline("cross", LEGEND_LEFT + 12, AddToLegend("Dead"), 6);
            WriteStroke(crosses, {"dead", "#000000", 2, false});
        }
    }

    void WriteMeasure()
    {
        if (m_scene.measures.empty())
        {
            return;
        }
        const Measure& measure = m_scene.measures.front();
        WriteText(LEGEND_LEFT, m_legendY + 38, measure.label);
        double x = LEGEND_LEFT;
        for (const char* colour : RAMP)
        {
            WriteFill(Outline("square", x + 9, m_legendY + 55, 9), colour);
            x += 18;
        }
        WriteText(LEGEND_LEFT, m_legendY + 80, Rounded(measure.least));
        WriteText(x, m_legendY + 80, Rounded(measure.most), " text-anchor=\"end\"");
    }

    void WriteScale(double y)
    {
        if (std::isnormal(m_scene.metres))
        {
            const double metres = std::pow(10, std::floor(std::log10(m_scene.metres / 3)));
            const double pixels = SIDE * (metres / m_scene.metres);
            WriteStroke("M" + Coordinates(MARGIN, y - 4) + "v4h" + Rounded(pixels) + "v-4",
                        {"scale", "#000000", 1, false});
            WriteText(MARGIN + pixels + 6, y + 2, Rounded(metres) + " m");
        }
    }

    std::ostream& m_os;
    const Scene& m_scene;
    const std::vector<std::string>& m_names;
    double m_radius;
    double m_legendY{TOP - 24};
};

} // namespace
} // namespace picture

void
WriteSvg(std::ostream& os,
         const Topology& topology,
         const MulticastTree& tree,
         const PictureExtras& extras)
{
    const picture::Scene scene = picture::MakeScene(topology, tree, extras);
    picture::SvgWriter(os, scene, topology.names).Write(tree);
}

} // namespace ns3::minmax
