// SPDX-License-Identifier: GPL-2.0-only

#ifndef MINMAX_OUTPUT_FILE_H
#define MINMAX_OUTPUT_FILE_H

#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

namespace ns3::minmax
{

/**
 * A file that appears whole or not at all.
 *
 * Open it before a run, so that a bad path or a full disk is known at once. Until Commit(), an
 * earlier file of that name stays as it was. Devices, pipes and the standard streams cannot be
 * replaced, so they are written directly. A name that ends in `.gz` is compressed.
 */
class OutputFile
{
  public:
    /**
     * \param path where the file will appear
     * \param filesInUse the run's inputs and other outputs, which it must not replace
     * \throws InputError if the path cannot be written or leads to a file in use
     */
    explicit OutputFile(const std::string& path, const std::vector<std::string>& filesInUse = {});

    /// Discards the content unless it was committed.
    ~OutputFile();

    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    /// \return the stream for the content; a write that fails throws InputError
    std::ostream& GetStream();

    /**
     * Writes out the rest and gives the file its name. Further calls do nothing.
     * \throws InputError if any of the content could not be written
     */
    void Commit();

  private:
    class Buffer;
    std::unique_ptr<Buffer> m_buffer;
    std::unique_ptr<std::ostream> m_stream;
};

} // namespace ns3::minmax

#endif // MINMAX_OUTPUT_FILE_H
