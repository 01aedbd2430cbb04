// SPDX-License-Identifier: GPL-2.0-only

#include "minmax-subcommand.h"

#include "ns3/minmax-input-error.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <unistd.h>

namespace ns3::minmax
{
namespace
{

/// \return the folder that holds the driver's package, in a build folder or an installation
std::filesystem::path
FindStudyDriver(const std::filesystem::path& program)
{
    for (const char* place : {"study-driver", MINMAX_INSTALLED_STUDY})
    {
        const auto folder = program.parent_path() / place;
        if (std::filesystem::exists(folder / "minmax_study"))
        {
            return std::filesystem::canonical(folder);
        }
    }
    throw InputError("the study driver is not in " +
                     (program.parent_path() / MINMAX_INSTALLED_STUDY).lexically_normal().string() +
                     "; install minmax-tree whole, or use utils/run.sh");
}

/// Becomes the Python driver, which has its own options and help.
class StudyCommand : public Subcommand
{
  public:
    void Delegate(const std::vector<std::string>& arguments) override
    {
        const auto program = std::filesystem::read_symlink("/proc/self/exe");
        std::string path = FindStudyDriver(program);
        if (const char* others = std::getenv("PYTHONPATH"); others != nullptr && *others != '\0')
        {
            path += std::string(":") + others;
        }
        setenv("PYTHONPATH", path.c_str(), 1);
        // Otherwise a random.py in the user's folder would be imported in place of Python's own.
        setenv("PYTHONSAFEPATH", "1", 1);

        // Debian's packages belong to this Python, which need not be the one on the PATH.
        std::vector<std::string> words{"/usr/bin/python3",
                                       "-m",
                                       "minmax_study",
                                       "--program=" + program.string()};
        for (const std::string& argument : arguments)
        {
            words.push_back(argument == "--PrintHelp" ? "--help" : argument);
        }
        std::vector<char*> pointers;
        pointers.reserve(words.size() + 1);
        for (std::string& word : words)
        {
            pointers.push_back(word.data());
        }
        pointers.push_back(nullptr);
        execv(pointers[0], pointers.data());
        throw InputError("cannot start " + words[0] + ": " + std::strerror(errno));
    }

    void Declare(Options& /*options*/) override
    {
    }

    ExitStatus Run() override
    {
        throw std::logic_error("a study is run by its driver");
    }
};

const Registration<StudyCommand> g_study("study",
                                         "run a sweep and report on it",
                                         "sweep.toml --out=results");

} // namespace
} // namespace ns3::minmax
