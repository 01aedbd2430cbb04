// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_SCENE_H
#define MINMAX_SCENE_H

#include "ns3/minmax-picture.h"
#include "ns3/minmax-timeline.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3::minmax::picture
{

/// What a node is to the multicast. It indexes ROLE_STYLES.
enum Role
{
    SOURCE,
    DESTINATION,
    RELAY,
    UNREACHED,
    OTHER,
};

/// Roles differ in shape, so that none depends on colour alone.
struct RoleStyle
{
    const char* label;
    const char* shape; ///< As Graphviz names it.
    const char* fill;
    double size; ///< Relative to a destination.
};

inline constexpr std::array<RoleStyle, 5> ROLE_STYLES{{
    {"Source", "square", "#000000", 1.5},
    {"Destination", "circle", "#56b4e9", 1},
    {"Relay", "diamond", "#ffffff", 1},
    {"Destination not reached", "triangle", "#cc79a7", 1.3},
    {"Other node", "circle", "#bbbbbb", 0.6},
}};

// Okabe and Ito's palette for colour-blind readers.
inline constexpr const char* LINK_COLOUR = "#d5d9de";
inline constexpr const char* TREE_COLOUR = "#0072b2";
inline constexpr const char* BOTTLENECK_COLOUR = "#d55e00";
inline constexpr const char* CUT_COLOUR = "#e69f00";
inline constexpr const char* SIDE_COLOUR = "#fbeec1";

/// Nine samples of van der Walt and Smith's viridis, from light to dark, so it prints in grey too.
inline constexpr std::array<const char*, 9> RAMP{"#fde725",
                                                 "#addc30",
                                                 "#5ec962",
                                                 "#28ae80",
                                                 "#21918c",
                                                 "#2c728e",
                                                 "#3b528b",
                                                 "#472d7b",
                                                 "#440154"};

inline constexpr int NEVER = -1; ///< The round of a node that did not join.

struct SceneNode
{
    double x{0}; ///< From 0 to the scene's width.
    double y{0}; ///< From 0 to the scene's height, downwards.
    Role role{OTHER};
    int round{NEVER};
    bool isShaded{false}; ///< It is on the smaller side of the cut.
    bool isDead{false};
};

/// A quantity that nodes are coloured by.
struct Measure
{
    std::string label;
    std::vector<double> values; ///< By vertex.
    double least;
    double most;

    /// \return the index in RAMP of that node's colour
    size_t GetLevel(Vertex vertex) const;
};

/// What all three formats draw.
struct Scene
{
    std::string title;
    std::string summary;
    std::vector<std::string> notes; ///< What a reader must know to read the picture rightly.

    std::vector<SceneNode> nodes;
    double width{0};      ///< At most 1.
    double height{0};     ///< At most 1.
    double metres{0};     ///< The length of 1; 0 if the places are not positions.
    double column{0};     ///< The distance between columns; 0 if the places are positions.
    Point corner{};       ///< The position that has the place (0, 0).
    double halfMetres{0}; ///< Half of the length of 1, which is finite even where that is not.

    std::vector<Arc> links;    ///< One for each pair of neighbours.
    std::vector<Arc> crossing; ///< The arcs that leave the source's side of the cut.
    std::optional<Arc> bottleneck;
    std::string shadedSide; ///< The legend for shaded nodes; empty without a cut.

    std::vector<double> thresholds;
    int rounds{0};
    bool areRoundsDerived{false};
    std::vector<Measure> measures; ///< A still picture shows the first.

    /// \return the colour of a node in a still picture
    const char* GetFill(Vertex vertex) const;

    /// \return the place of a position; the scene must have a length in metres
    Point Project(const Point& position) const;
};

/// \param timeline null, or what a page replays over time, starting from this tree
/// \throws std::invalid_argument if the first three do not fit together
Scene MakeScene(const Topology& topology,
                const MulticastTree& tree,
                const PictureExtras& extras,
                const Timeline* timeline = nullptr);

/// Give the scene's nodes their places: their positions, or else columns by depth in the tree.
/// The scene is as large as all the positions of the timeline, if there is one.
void LayOut(Scene& scene,
            const Topology& topology,
            const MulticastTree& tree,
            const Timeline* timeline);

} // namespace ns3::minmax::picture

#endif // MINMAX_SCENE_H
