// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-tree-command.h"

#include "minmax-attribute-effects.h"
#include "minmax-console.h"

#include "ns3/minmax-arc-table.h"
#include "ns3/minmax-formats.h"
#include "ns3/minmax-input-error.h"
#include "ns3/minmax-text.h"
#include "ns3/minmax-topology-solver.h"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <filesystem>
#include <iostream>

namespace ns3::minmax
{
namespace
{

using Painter = void(std::ostream&, const Topology&, const MulticastTree&, const PictureExtras&);

Painter*
ChoosePainter(const std::string& path)
{
    const std::string extension = ToLower(std::filesystem::path(path).extension().string());
    if (extension == ".dot" || extension == ".gv")
    {
        return WriteDot;
    }
    if (extension != ".svg" && !path.empty())
    {
        throw InputError("--draw: '" + path + "' must end in .svg or .dot");
    }
    return WriteSvg;
}

void
ParseSide(const std::string& text, TopologyOptions& network)
{
    const std::size_t cross = text.find_first_of("xX");
    if (cross == 0 || cross == text.size() - 1)
    {
        throw InputError("'" + text + "' is not of the form WIDTHxHEIGHT, such as 1500x300");
    }
    network.side = ParseOptionNumber(text.substr(0, cross));
    network.height.reset();
    if (cross != std::string::npos)
    {
        network.height = ParseOptionNumber(text.substr(cross + 1));
    }
}

/// Checks a claim of optimality independently of the code that built the tree.
void
CheckClaim(const Topology& topology, Result& result)
{
    if (result.claim != Result::Claim::OPTIMAL)
    {
        return;
    }
    if (const auto flaw = VerifyTopology(topology, result.tree))
    {
        result.claim = Result::Claim::FAILED;
        result.reason = "the tree did not pass its check: " + *flaw;
    }
}

} // namespace

void
TreeCommand::Declare(Options& options)
{
    m_options = &options;
    DeclareNetwork(options);
    DeclareOwn(options);
    DeclareOutputs(options);
}

void
TreeCommand::DeclareNetwork(Options& options)
{
    TopologyOptions& network = m_network;
    options.Add("topology",
                "FILE",
                "the network; its format is recognised from its content",
                network.topology);
    options.Add("input",
                "FORMAT",
                "read it as one of " + boost::join(GetFormatNames(), ", "),
                network.input);
    options.Add("columns",
                "NAME,...",
                "what the columns of a table are, in order, such as id,x,y,energy",
                network.columns);
    options.AddChoice("decimal", {"point", "comma"}, "a table's decimal mark", network.decimal);
    options.Add("encoding", "NAME", "the file's character set, such as cp1252", network.encoding);
    options.AddFlag("undirected", "each arc also stands for its reverse", network.undirected);
    options.Add("no-link", "VALUE", "rows with this weight are no links", network.noLink);
    options.AddChoice("generate",
                      {"geometric", "gnp", "grid", "path", "complete"},
                      "draw a network instead of reading one",
                      network.generate);
    options.Add("nodes", "N", "how many nodes to generate", network.nodes);
    options.Add({"side",
                 "METRES|WIDTHxHEIGHT",
                 "the square or rectangle of a generated network",
                 "",
                 [&network](const std::string& text) { ParseSide(text, network); }});
    options.Add("speed",
                "M_PER_S",
                "generated nodes move by random waypoint, without pauses",
                network.speed);
    options.Add("range", "METRES", "the longest link between positions", network.range);
    options.Add("exponent", "X", "the path-loss exponent; by default 3", network.exponent);
    options.Add("battery",
                "JOULES|MIN:MAX",
                "every node's energy, or a range to draw it from; also as 27kJ or 2500mAh@3V",
                network.battery);
    options.Add("source",
                "ID",
                "by default the file's root, its first terminal, or its first node",
                network.source);
    options.Add("destinations",
                "all|ID,...|random:K",
                "by default the file's terminals, or all",
                network.destinations);
    options.Add("weight",
                "NAME",
                "a column or attribute; for positions distance, power or lifetime",
                network.weight);
    options.AddChoice("objective",
                      {"min-max", "max-min"},
                      "by default min-max, unless the weight is known to be better when larger",
                      network.objective);
}

void
TreeCommand::DeclareOutputs(Options& options)
{
    options.AddFlag("json", "print one JSON object in place of the summary", m_wantsJson);
    options.Add("save-graph", "FILE", "write the arcs that the run used, as CSV", m_graphPath);
    options.Add("report", "FILE.html", "write a page that replays the run", m_reportPath);
    options.Add("draw", "FILE.svg|FILE.dot", "write a picture of the tree", m_drawingPath);
    options.AddFlag("allow-partial",
                    "exit with 0, not 2, when a destination is unreachable",
                    m_allowsPartial);
}

ExitStatus
TreeCommand::Run()
{
    m_filesInUse = {m_network.topology};
    Painter* paint = ChoosePainter(m_drawingPath);
    Prepare(m_network);
    std::ostream* graph = OpenOutput(m_graphPath);
    std::ostream* report = OpenOutput(m_reportPath);
    std::ostream* drawing = OpenOutput(m_drawingPath);

    Topology topology = LoadNetwork();
    for (const std::string& warning : JudgeGivenAttributes(*m_options, topology))
    {
        Warn(topology, warning);
    }
    Result result = Build(topology);
    result.tree.source = topology.source;
    result.tree.objective = topology.objective;
    CheckClaim(topology, result);
    if (result.claim != Result::Claim::OPTIMAL)
    {
        result.tree.cut.clear();
    }
    PrintNewWarnings(topology);

    if (graph != nullptr)
    {
        // Positions without a range have arcs that are not stored; those that are need no copy.
        if (topology.arcs.empty())
        {
            WriteArcTable(*graph, topology.names, ListArcs(topology));
        }
        else
        {
            WriteArcTable(*graph, topology.names, topology.arcs);
        }
    }
    result.picture.title = "Multicast tree: " + result.GetStatus();
    if (report != nullptr && result.timeline)
    {
        WriteTimelineHtml(*report, topology, result.tree, result.picture, *result.timeline);
    }
    else if (report != nullptr)
    {
        WriteHtml(*report, topology, result.tree, result.picture);
    }
    if (drawing != nullptr)
    {
        paint(*drawing, topology, result.tree, result.picture);
    }
    for (OutputFile& file : m_outputs)
    {
        file.Commit();
    }
    EraseProgress();
    (m_wantsJson ? PrintJsonResult : PrintSummary)(std::cout, topology, result);

    if (result.claim == Result::Claim::FAILED)
    {
        if (m_wantsJson)
        {
            PrintError("failed: " + result.reason);
        }
        return ExitStatus::GAVE_UP;
    }
    return result.tree.unreachable.empty() || m_allowsPartial ? ExitStatus::SUCCESS
                                                              : ExitStatus::UNREACHABLE;
}

Topology
TreeCommand::LoadNetwork()
{
    Topology topology = LoadTopology(m_network);
    const auto& names = topology.names;
    for (const std::string option : {"source", "destinations"})
    {
        if (m_options->WasNone(option) &&
            std::find(names.begin(), names.end(), "None") != names.end())
        {
            throw InputError("--" + option + "=None asks for the default, but a node is called " +
                             "None too; leave the option out, or rename the node");
        }
    }
    PrintNewWarnings(topology);
    return topology;
}

std::ostream*
TreeCommand::OpenOutput(const std::string& path)
{
    if (path.empty())
    {
        return nullptr;
    }
    OutputFile& file = m_outputs.emplace_back(path, m_filesInUse);
    m_filesInUse.push_back(path);
    return &file.GetStream();
}

const Options&
TreeCommand::GetOptions() const
{
    return *m_options;
}

void
TreeCommand::Warn(Topology& topology, const std::string& warning)
{
    topology.warnings.push_back(warning);
    PrintNewWarnings(topology);
}

void
TreeCommand::PrintNewWarnings(const Topology& topology)
{
    for (; m_warningsPrinted < topology.warnings.size(); ++m_warningsPrinted)
    {
        PrintWarning(topology.warnings[m_warningsPrinted]);
    }
}

} // namespace ns3::minmax
