// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-input-file.h"

#include "uwb-input-stream.h"

#include <cstring>
#include <fstream>

namespace ns3::uwb
{

InputFile::InputFile(const std::filesystem::path& location, size_t maxMegabytes)
    : path(location)
{
    InputStream stream(path, maxMegabytes);
    for (std::string_view piece; !(piece = stream.Read()).empty();)
    {
        text += piece;
    }
}

std::string
InputFile::Locate(size_t line) const
{
    return path.string() + ":" + std::to_string(line);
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
