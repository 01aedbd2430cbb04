// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/minmax-output-file.h"

#include "ns3/minmax-input-error.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <ostream>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>
#include <zlib.h>

namespace ns3::minmax
{
namespace
{

/// \return the file that a write to this path reaches, also through a link that dangles so far
std::filesystem::path
ResolveOutputPath(std::filesystem::path path)
{
    constexpr int mostLinks = 40;
    std::error_code error;
    for (int links = 0; links < mostLinks && std::filesystem::is_symlink(path, error); ++links)
    {
        path = path.parent_path() / std::filesystem::read_symlink(path, error);
    }
    const auto resolved =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    return error ? path : resolved;
}

/// \return the standard stream that already writes to this file, or -1
int
FindStandardStream(const struct stat& file)
{
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    {
        struct stat status = {};
        if (fstat(stream, &status) == 0 && status.st_dev == file.st_dev &&
            status.st_ino == file.st_ino)
        {
            return stream;
        }
    }
    return -1;
}

} // namespace

/// The file descriptor behind the stream, and the draft that it writes to.
class OutputFile::Buffer : public std::streambuf
{
  public:
    explicit Buffer(std::string path)
        : m_path(std::move(path))
    {
        setp(m_bytes.data(), m_bytes.data() + m_bytes.size());
    }

    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;

    ~Buffer() override
    {
        if (m_gzip != nullptr)
        {
            gzclose(m_gzip);
        }
        if (m_descriptor >= 0)
        {
            close(m_descriptor);
        }
        if (!m_draft.empty())
        {
            unlink(m_draft.c_str());
        }
    }

    void Open(const std::vector<std::string>& filesInUse)
    {
        if (m_path.empty())
        {
            throw InputError("the name of an output file is empty");
        }
        struct stat status = {};
        const bool exists = stat(m_path.c_str(), &status) == 0;
        Check(exists || errno == ENOENT);
        if (!exists || S_ISREG(status.st_mode))
        {
            RefuseFilesInUse(filesInUse);
        }

        if (const int stream = exists ? FindStandardStream(status) : -1; stream >= 0)
        {
            // Opening it anew would start at offset 0 and write over what else is printed.
            m_descriptor = dup(stream);
        }
        else if (exists && (!S_ISREG(status.st_mode) || m_path.rfind("/dev/fd/", 0) == 0))
        {
            m_descriptor = open(m_path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
        }
        else
        {
            Check(!exists || access(m_path.c_str(), W_OK) == 0);
            OpenDraft();
            if (exists)
            {
                // Some file systems have no modes, which is no reason to lose the run.
                static_cast<void>(fchmod(m_descriptor, status.st_mode & 0777));
            }
        }
        Check(m_descriptor >= 0);

        if (std::filesystem::path(m_path).extension() == ".gz")
        {
            m_gzip = gzdopen(dup(m_descriptor), "wb1");
            Check(m_gzip != nullptr);
        }
    }

    void Commit()
    {
        if (m_descriptor < 0 && m_error == 0)
        {
            return;
        }
        Drain();
        if (m_gzip != nullptr)
        {
            Check(gzclose(std::exchange(m_gzip, nullptr)) == Z_OK);
        }
        if (!m_target.empty() && m_draft.empty())
        {
            NameDraft([this](const char* name) {
                const std::string self = "/proc/self/fd/" + std::to_string(m_descriptor);
                return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
            });
        }
        Check(close(std::exchange(m_descriptor, -1)) == 0);
        if (!m_target.empty())
        {
            Check(rename(m_draft.c_str(), m_target.c_str()) == 0);
            m_draft.clear();
        }
    }

  protected:
    int_type overflow(int_type byte) override
    {
        Drain();
        return traits_type::eq_int_type(byte, traits_type::eof())
                   ? traits_type::not_eof(byte)
                   : sputc(traits_type::to_char_type(byte));
    }

    int sync() override
    {
        Drain();
        return 0;
    }

  private:
    /// Throws for a failed system call, and from then on always: the content has a hole.
    void Check(bool succeeded)
    {
        if (!succeeded && m_error == 0)
        {
            m_error = errno != 0 ? errno : EIO;
        }
        ThrowIfFailed();
    }

    void ThrowIfFailed() const
    {
        if (m_error != 0)
        {
            throw InputError(m_path + ": cannot write: " + std::strerror(m_error));
        }
    }

    void RefuseFilesInUse(const std::vector<std::string>& filesInUse) const
    {
        for (const std::string& other : filesInUse)
        {
            std::error_code missing;
            if (!other.empty() && (std::filesystem::equivalent(m_path, other, missing) ||
                                   ResolveOutputPath(m_path) == ResolveOutputPath(other)))
            {
                throw InputError(m_path + ": will not overwrite " + other +
                                 ", which this run also uses; choose another name");
            }
        }
    }

    void OpenDraft()
    {
        m_target = ResolveOutputPath(m_path);
#ifdef O_TMPFILE
        // A draft without a name leaves nothing behind even if the process is killed.
        if (access("/proc/self/fd", X_OK) == 0)
        {
            m_descriptor =
                open(m_target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
        }
#endif
        if (m_descriptor < 0)
        {
            NameDraft([this](const char* name) {
                m_descriptor = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
                return m_descriptor >= 0;
            });
        }
        // An empty file fits on a full disk; one byte does not.
        Check(pwrite(m_descriptor, "\n", 1, 0) == 1 && ftruncate(m_descriptor, 0) == 0);
    }

    /// Calls `create` with hidden names beside the target until one is free.
    template <class Create>
    void NameDraft(Create create)
    {
        const std::string stem = ".minmax-draft-" + std::to_string(getpid()) + "-";
        for (unsigned attempt = 0; m_draft.empty(); ++attempt)
        {
            const auto name = m_target.parent_path() / (stem + std::to_string(attempt));
            if (create(name.c_str()))
            {
                m_draft = name;
            }
            Check(!m_draft.empty() || errno == EEXIST);
        }
    }

    void Drain()
    {
        ThrowIfFailed();
        for (const char* next = pbase(); next < pptr();)
        {
            const auto size = static_cast<unsigned>(pptr() - next);
            const ssize_t written =
                m_gzip != nullptr ? gzwrite(m_gzip, next, size) : write(m_descriptor, next, size);
            Check(written > 0 || (m_gzip == nullptr && errno == EINTR));
            next += written > 0 ? written : 0;
        }
        setp(m_bytes.data(), m_bytes.data() + m_bytes.size());
    }

    std::string m_path;
    std::filesystem::path m_target; ///< Empty if the path is written directly.
    std::filesystem::path m_draft;  ///< Empty while the draft has no name.
    int m_descriptor{-1};
    int m_error{0};
    gzFile m_gzip{nullptr};
    std::array<char, 1 << 16> m_bytes{};
};

OutputFile::OutputFile(const std::string& path, const std::vector<std::string>& filesInUse)
    : m_buffer(std::make_unique<Buffer>(path)),
      m_stream(std::make_unique<std::ostream>(m_buffer.get()))
{
    m_buffer->Open(filesInUse);
    m_stream->exceptions(std::ios::badbit);
}

OutputFile::~OutputFile() = default;

std::ostream&
OutputFile::GetStream()
{
    return *m_stream;
}

void
OutputFile::Commit()
{
    m_buffer->Commit();
}

} // namespace ns3::minmax
