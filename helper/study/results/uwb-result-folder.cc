// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-result-folder.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <set>

namespace ns3::uwb
{

namespace
{

namespace fs = std::filesystem;

constexpr const char* LOCK = ".lock";

bool
IsOutput(const fs::path& file, const std::string& name)
{
    const std::string stem = file.stem();
    const bool numbered = stem.compare(0, name.size() + 1, name + "-") == 0 &&
                          (name == "figure" || ParseNumber(stem.substr(name.size() + 1)));
    return (stem == name || numbered) &&
           std::set<std::string>{"", ".png", ".svg", ".pdf", ".gp", ".dat", ".html", ".toml"}.count(
               file.extension()) > 0;
}

void
CheckUnused(const fs::path& folder, const std::vector<std::string>& outputs)
{
    for (const auto& entry : fs::directory_iterator(folder))
    {
        for (const std::string& name : outputs)
        {
            if (IsOutput(entry.path(), name))
            {
                throw InputError(
                    "--out: " + entry.path().string() +
                    " exists, and other files are never overwritten; name another folder");
            }
        }
    }
}

} // namespace

ResultFolder::ResultFolder(const fs::path& path, const std::vector<std::string>& outputs)
    : m_path(path)
{
    try
    {
        if (!fs::exists(GetDatabase()))
        {
            if (outputs.empty())
            {
                throw InputError(GetDatabase().string() + ": there is no such file");
            }
            for (fs::path missing = fs::absolute(path); !fs::exists(missing);
                 missing = missing.parent_path())
            {
                m_made = missing;
            }
            fs::create_directories(path);
            CheckUnused(path, outputs);
        }
        Lock();
        m_new = !fs::exists(GetDatabase());
    }
    catch (const std::system_error& error)
    {
        throw InputError((outputs.empty() ? "" : "--out: ") +
                         ("cannot use the folder " + Quote(path)) + ": " + error.code().message());
    }
    if (m_new)
    {
        std::ofstream(GetDatabase(), std::ios::app).close();
    }
}

ResultFolder::~ResultFolder()
{
    close(m_lock);
}

void
ResultFolder::Lock()
{
    // A record lock works over NFS, passes to no child, and ends with its process however that
    // ends.
    m_lock = open((m_path / LOCK).c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0666);
    if (m_lock < 0)
    {
        throw std::system_error(errno, std::generic_category());
    }
    flock whole{};
    whole.l_type = F_WRLCK;
    if (fcntl(m_lock, F_SETLK, &whole) != 0)
    {
        const int error = errno;
        close(m_lock);
        if (error == EACCES || error == EAGAIN)
        {
            throw InputError("the folder " + Quote(m_path) +
                             " is busy: another command is writing to it");
        }
        throw std::system_error(error, std::generic_category());
    }
}

void
ResultFolder::Discard() const
{
    std::error_code ignored; // a folder that holds anything else stays
    // Without a database, traces would be taken for someone else's files.
    if (m_new && !fs::exists(m_path / "traces", ignored))
    {
        fs::remove(GetDatabase(), ignored);
        fs::remove(m_path / LOCK, ignored);
    }
    for (fs::path made = fs::absolute(m_path); m_made != "" && made != m_made.parent_path();
         made = made.parent_path())
    {
        fs::remove(made, ignored);
    }
}

} // namespace ns3::uwb
