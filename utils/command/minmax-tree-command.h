// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_TREE_COMMAND_H
#define MINMAX_TREE_COMMAND_H

#include "minmax-result.h"
#include "minmax-subcommand.h"

#include "ns3/minmax-output-file.h"
#include "ns3/minmax-topology-loader.h"

#include <list>
#include <string>
#include <vector>

namespace ns3::minmax
{

/// A subcommand that takes a network and ends with a tree. It has the options, files and output
/// that all of those share, so a subclass only declares its own options and builds the tree.
class TreeCommand : public Subcommand
{
  public:
    void Declare(Options& options) final;
    ExitStatus Run() final;

  protected:
    /// Binds the subcommand's own options.
    virtual void DeclareOwn(Options& options) = 0;

    /// Runs before the network is loaded: checks options, opens outputs, changes how it is loaded.
    virtual void Prepare(TopologyOptions& /*network*/)
    {
    }

    /**
     * Builds the tree.
     *
     * \param topology On return it must hold the arcs and destinations that the run really used,
     *        since they are counted, saved and drawn, and a tree that claims to be optimal but is
     *        not so for them is reported as failed. Warnings added to it are printed.
     */
    virtual Result Build(Topology& topology) = 0;

    /// \return the stream of a file that appears when the run has ended; null for an empty path
    std::ostream* OpenOutput(const std::string& path);

    /// \return the options, to ask which were given
    const Options& GetOptions() const;

    /// Prints a warning now, and puts it in the result.
    void Warn(Topology& topology, const std::string& warning);

  private:
    void DeclareNetwork(Options& options);
    void DeclareOutputs(Options& options);
    Topology LoadNetwork();
    void PrintNewWarnings(const Topology& topology);

    const Options* m_options{nullptr};
    TopologyOptions m_network;
    std::string m_graphPath;
    std::string m_reportPath;
    std::string m_drawingPath;
    bool m_wantsJson{false};
    bool m_allowsPartial{false};
    std::list<OutputFile> m_outputs;
    std::vector<std::string> m_filesInUse;
    std::size_t m_warningsPrinted{0};
};

} // namespace ns3::minmax

#endif // MINMAX_TREE_COMMAND_H
