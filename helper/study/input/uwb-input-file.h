// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_INPUT_FILE_H
#define UWB_INPUT_FILE_H

#include <filesystem>
#include <functional>
#include <string>

namespace ns3::uwb
{

/** A text file that the user gave, whole. */
struct InputFile
{
    /** Reads it, gzipped or not, without its byte-order mark. \throw InputError if it cannot, or it
     * is no text */
    InputFile(const std::filesystem::path& location, size_t maxMegabytes);

    /** Takes text that stands in for a file. */
    InputFile(std::filesystem::path location, std::string content)
        : path(std::move(location)),
          text(std::move(content))
    {
    }

    /** \return "PATH:LINE" */
    std::string Locate(size_t line) const;

    std::filesystem::path path;
    std::string text;
};

/** Writes a whole file. \throw std::runtime_error if it cannot */
void WriteFile(const std::filesystem::path& path, const std::string& text);

} // namespace ns3::uwb

#endif // UWB_INPUT_FILE_H
