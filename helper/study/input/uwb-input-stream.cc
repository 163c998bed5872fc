// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-input-stream.h"

#include "ns3/uwb-input-error.h"

#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr size_t PIECE_BYTES = 1 << 18;
constexpr size_t LONGEST_LINE_MB = 128;
constexpr size_t HEAD_LINES = 1000;

size_t
FindLineEnd(std::string_view text, size_t start)
{
    return std::find_if(text.begin() + start,
                        text.end(),
                        [](char letter) { return letter == '\n' || letter == '\r'; }) -
           text.begin();
}

} // namespace

InputStream::InputStream(std::filesystem::path location, size_t maxMegabytes)
    : path(std::move(location)),
      m_maxMegabytes(maxMegabytes)
{
    // zlib passes a file that is not gzipped through.
    m_file.reset(gzopen(path.c_str(), "rbe"), gzclose);
    if (!m_file)
    {
        Refuse(std::string("cannot read the file: ") + std::strerror(errno));
    }
    std::error_code unknown;
    if (const size_t bytes = std::filesystem::file_size(path, unknown);
        !unknown && bytes > maxMegabytes << 20)
    {
        Refuse("the file is larger than " + std::to_string(maxMegabytes) + " MB");
    }
    Fill();
}

InputStream::InputStream(const InputFile& file)
    : path(file.path),
      m_piece(file.text)
{
}

void
InputStream::Refuse(const std::string& problem) const
{
    throw InputError(path.string() + ": " + problem);
}

void
InputStream::Fill()
{
    m_piece.resize(m_file ? PIECE_BYTES : 0);
    if (!m_file)
    {
        return;
    }
    m_piece.resize(std::max(0, gzread(m_file.get(), m_piece.data(), PIECE_BYTES)));
    int status = Z_OK;
    gzerror(m_file.get(), &status);
    if (status != Z_OK)
    {
        Refuse(status == Z_ERRNO ? std::string("cannot read the file: ") + std::strerror(errno)
                                 : "the gzipped file is cut short or damaged");
    }
    if (m_piece.find('\0') != std::string::npos)
    {
        const bool drawing = m_piece.rfind("AC10", 0) == 0 || m_piece.rfind("AutoCAD Bin", 0) == 0;
        Refuse(m_bytes > 0
                   ? "the text breaks off after " + std::to_string(m_bytes + m_piece.find('\0')) +
                         " bytes, where NUL bytes follow"
               : drawing ? "the file is DWG or binary DXF; save it as ASCII DXF"
                         : "the file is not UTF-8 text; is it a ZIP file, or saved as UTF-16?");
    }
    if (m_bytes == 0 && m_piece.rfind("\xEF\xBB\xBF", 0) == 0)
    {
        m_piece.erase(0, 3);
    }
    if (m_bytes + m_piece.size() > m_maxMegabytes << 20)
    {
        Refuse("the file is larger than " + std::to_string(m_maxMegabytes) + " MB");
    }
}

std::vector<std::string_view>
InputStream::ListHeadLines() const
{
    const std::string_view head = m_piece;
    std::vector<std::string_view> lines;
    for (size_t start = 0; start < head.size() && lines.size() < HEAD_LINES;)
    {
        const size_t end = FindLineEnd(head, start);
        if (end < head.size() || head.size() + 3 < PIECE_BYTES || !m_file)
        {
            lines.push_back(head.substr(start, end - start));
        }
        start = end + (head.substr(end, 2) == "\r\n" ? 2 : 1);
    }
    return lines;
}

bool
InputStream::IsXml() const
{
    const size_t start = m_piece.find_first_not_of(" \t\r\n");
    const auto has = [this](const char* mark) { return m_piece.find(mark) != std::string::npos; };
    return start != std::string::npos && m_piece[start] == '<' &&
           (has("<?xml") || has("<svg") || has("<!") || has("</") || has("/>"));
}

std::string_view
InputStream::Read()
{
    if (!std::exchange(m_fresh, false))
    {
        Fill();
    }
    m_bytes += m_piece.size();
    m_checksum =
        crc32_z(m_checksum, reinterpret_cast<const Bytef*>(m_piece.data()), m_piece.size());
    if (m_bytes <= KEPT_BYTES)
    {
        m_kept += m_piece;
    }
    return m_piece;
}

InputStream::int_type
InputStream::underflow()
{
    Read();
    setg(m_piece.data(), m_piece.data(), m_piece.data() + m_piece.size());
    return m_piece.empty() ? traits_type::eof() : traits_type::to_int_type(m_piece[0]);
}

void
InputStream::ForEachLine(const std::function<void(size_t line, std::string_view text)>& visit)
{
    size_t line = 0;
    const auto take = [&](std::string_view text) {
        try
        {
            visit(++line, text);
        }
        catch (const InputError& error)
        {
            throw InputError(Locate(line) + ": " + error.what());
        }
    };
    std::string begun; // a line that the last piece did not finish
    bool afterReturn = false;
    for (std::string_view piece; !(piece = Read()).empty();)
    {
        for (size_t start = 0, end = 0; start < piece.size(); start = end + 1)
        {
            end = FindLineEnd(piece, start);
            const std::string_view text = piece.substr(start, end - start);
            if (end == piece.size())
            {
                begun += text;
            }
            else if (!begun.empty())
            {
                take(std::exchange(begun, "").append(text));
            }
            else if (!text.empty() || piece[end] == '\r' || !afterReturn)
            {
                take(text);
            }
            afterReturn = end < piece.size() && piece[end] == '\r';
        }
        if (begun.size() > LONGEST_LINE_MB << 20)
        {
            throw InputError(Locate(line + 1) + ": the line is longer than " +
                             std::to_string(LONGEST_LINE_MB) + " MB");
        }
    }
    if (!begun.empty())
    {
        take(begun);
    }
}

InputFile
InputStream::Finish(size_t keptBytes)
{
    while (!Read().empty())
    {
    }
    return {path,
            m_bytes <= std::min(keptBytes, KEPT_BYTES)
                ? std::move(m_kept)
                : "Too long to keep: " + std::to_string(m_bytes) + " bytes, with the CRC-32 " +
                      std::to_string(m_checksum)};
}

std::string
InputStream::Locate(size_t line) const
{
    return path.string() + ":" + std::to_string(line);
}

} // namespace ns3::uwb
