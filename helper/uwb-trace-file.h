// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRACE_FILE_H
#define UWB_TRACE_FILE_H

#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"

#include <ios>
#include <string>
#include <string_view>

namespace ns3::uwb
{

/**
 * A file that is open only while a piece is added to it, so that there can be more of them than a
 * process may hold open. Every call throws std::system_error if it cannot write, and so does
 * Simulator::Destroy(), which adds the last piece.
 */
class TraceFile : public SimpleRefCount<TraceFile>
{
  public:
    /** \return a new, empty file */
    static Ptr<TraceFile> Open(const std::string& path);

    /** Adds bytes. */
    void Write(std::string_view bytes);

    /** Adds a number, in this machine's byte order. */
    template <class Number>
    void WriteNumber(Number number)
    {
        Write({reinterpret_cast<const char*>(&number), sizeof(number)});
    }

  private:
    void Flush(std::ios::openmode mode);

    std::string m_path;
    std::string m_piece;
};

} // namespace ns3::uwb

#endif // UWB_TRACE_FILE_H
