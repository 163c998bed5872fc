// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_INPUT_STREAM_H
#define UWB_INPUT_STREAM_H

#include "uwb-input-file.h"

#include <memory>
#include <streambuf>
#include <vector>

struct gzFile_s;

namespace ns3::uwb
{

/** A text file that the user gave, gzipped or not, which is read once and piece by piece. */
class InputStream : public std::streambuf
{
  public:
    static constexpr size_t KEPT_BYTES = 16 << 20; //!< of a file whose text the results hold

    /** Opens it, and drops its byte-order mark. \throw InputError if it cannot, or it is no text */
    InputStream(std::filesystem::path location, size_t maxMegabytes);

    /** Reads one that is in memory. */
    explicit InputStream(const InputFile& file);

    /** \return its start, which tells its format; until more is read */
    std::string_view GetHead() const
    {
        return m_piece;
    }

    /** \return the first whole lines of that */
    std::vector<std::string_view> ListHeadLines() const;

    /** \return whether that is XML, and not a title in angle brackets */
    bool IsXml() const;

    /** \return the next piece, from the start on; empty at the end \throw InputError */
    std::string_view Read();

    /** Calls a function with each line, whichever way they end, and its number. An InputError from
     * that gains the place. */
    void ForEachLine(const std::function<void(size_t line, std::string_view text)>& visit);

    /** \return the file for the results to hold: its text, or if that is longer than so many bytes,
     * its length and checksum */
    InputFile Finish(size_t keptBytes = KEPT_BYTES);

    /** \return "PATH:LINE" */
    std::string Locate(size_t line) const;

    const std::filesystem::path path;

  private:
    int_type underflow() override;
    void Fill();
    [[noreturn]] void Refuse(const std::string& problem) const;

    std::shared_ptr<gzFile_s> m_file;
    size_t m_maxMegabytes = 0;
    std::string m_piece;
    bool m_fresh = true; //!< whether that is yet to be read
    std::string m_kept;
    size_t m_bytes = 0;
    uint32_t m_checksum = 0;
};

} // namespace ns3::uwb

#endif // UWB_INPUT_STREAM_H
