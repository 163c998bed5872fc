// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-input-file.h"

#include "ns3/uwb-input-error.h"

#include <zlib.h>

#include <array>
#include <cstring>
#include <fstream>
#include <memory>
#include <sstream>

namespace ns3::uwb
{

InputFile::InputFile(const std::filesystem::path& location, size_t maxMegabytes)
    : path(location)
{
    const auto fail = [&](const std::string& problem) {
        return InputError(path.string() + ": " + problem);
    };
    const auto failToRead = [&] {
        return fail(std::string("cannot read the file: ") + std::strerror(errno));
    };
    // zlib passes a file that is not gzipped through.
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(path.c_str(), "rbe"), gzclose);
    if (!stream)
    {
        throw failToRead();
    }
    std::array<char, 1 << 16> buffer{};
    for (int count = 0; (count = gzread(stream.get(), buffer.data(), buffer.size())) > 0;)
    {
        text.append(buffer.data(), count);
        if (text.size() > maxMegabytes << 20)
        {
            throw fail("the file is larger than " + std::to_string(maxMegabytes) + " MB");
        }
    }
    int status = Z_OK;
    gzerror(stream.get(), &status);
    if (status != Z_OK)
    {
        throw status == Z_ERRNO ? failToRead() : fail("the gzipped file is cut short or damaged");
    }
    if (text.find('\0') != std::string::npos)
    {
        throw fail("the file is not UTF-8 text; is it a ZIP file, or saved as UTF-16?");
    }
    if (text.compare(0, 3, "\xEF\xBB\xBF") == 0)
    {
        text.erase(0, 3);
    }
}

std::string
InputFile::Locate(size_t line) const
{
    return path.string() + ":" + std::to_string(line);
}

void
InputFile::ForEachLine(const std::function<void(size_t line, std::string_view text)>& visit) const
{
    const std::string_view all = text;
    size_t line = 0;
    try
    {
        for (size_t start = 0; start < all.size();)
        {
            const size_t end = std::min(all.find_first_of("\r\n", start), all.size());
            visit(++line, all.substr(start, end - start));
            start = end + (all.substr(end, 2) == "\r\n" ? 2 : 1);
        }
    }
    catch (const InputError& error)
    {
        throw InputError(Locate(line) + ": " + error.what());
    }
}

void
WriteFile(const std::filesystem::path& path, const std::string& text)
{
    std::ofstream file(path, std::ios::binary);
    file << text;
    file.close();
    if (!file)
    {
        throw std::runtime_error(path.string() +
                                 ": cannot write the file: " + std::strerror(errno));
    }
}

} // namespace ns3::uwb
