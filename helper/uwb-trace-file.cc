// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-trace-file.h"

#include "ns3/simulator.h"

#include <fstream>
#include <system_error>

namespace ns3::uwb
{
namespace
{

constexpr size_t PIECE_BYTES = 16384;

} // namespace

Ptr<TraceFile>
TraceFile::Open(const std::string& path)
{
    auto file = Create<TraceFile>();
    file->m_path = path;
    file->Flush(std::ios::trunc);
    Simulator::ScheduleDestroy(&TraceFile::Flush, file, std::ios::app);
    return file;
}

void
TraceFile::Write(std::string_view bytes)
{
    m_piece += bytes;
    if (m_piece.size() >= PIECE_BYTES)
    {
        Flush(std::ios::app);
    }
}

void
TraceFile::Flush(std::ios::openmode mode)
{
    std::ofstream file(m_path, mode | std::ios::binary);
    file << m_piece;
    file.close();
    m_piece.clear();
    if (!file)
    {
        throw std::system_error(errno, std::generic_category(), "cannot write " + m_path);
    }
}

} // namespace ns3::uwb
