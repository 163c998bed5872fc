// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-output-files.h"

#include "ns3/uwb-text.h"

#include <fstream>
#include <sstream>
#include <vector>

namespace ns3::uwb
{
namespace
{

namespace fs = std::filesystem;

constexpr const char* RECORD = ".written";

/** \return a file's digest; nothing for a folder, a link or a device, which are never ours */
std::string
DigestFile(const fs::path& path)
{
    if (!fs::is_regular_file(fs::symlink_status(path)))
    {
        return "";
    }
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return Digest(bytes.str());
}

bool
IsTaken(const fs::path& path)
{
    return fs::exists(fs::symlink_status(path));
}

fs::path
NameNew(fs::path path)
{
    return path.replace_extension(".new" + path.extension().string());
}

} // namespace

Scratch::Scratch(const fs::path& folder, const std::string& name)
    : m_path(folder / (".partial-" + name))
{
    fs::remove_all(m_path); // as a command that was killed left it
    fs::create_directory(m_path);
}

Scratch::~Scratch()
{
    std::error_code ignored;
    fs::remove_all(m_path, ignored);
}

void
Scratch::MoveTo(const fs::path& folder) const
{
    fs::create_directories(folder);
    for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator(m_path), {}))
    {
        fs::path to = folder / file.filename();
        while (IsTaken(to) && DigestFile(to) != DigestFile(file))
        {
            to = NameNew(to);
        }
        // The folder may be a link to another disk.
        std::error_code failed;
        fs::rename(file, to, failed);
        if (failed)
        {
            fs::copy_file(file, to, fs::copy_options::overwrite_existing);
        }
    }
}

OutputFiles::OutputFiles(const fs::path& folder)
    : m_folder(folder),
      m_scratch(folder, "report")
{
    std::ifstream record(folder / RECORD);
    for (std::string line; std::getline(record, line);)
    {
        m_written.insert(line);
    }
}

bool
OutputFiles::MayReplace(const fs::path& path, const std::optional<std::string>& digest) const
{
    const std::string present = DigestFile(path);
    return !IsTaken(path) || present == digest ||
           m_written.count(present + " " + path.filename().string()) > 0;
}

fs::path
OutputFiles::FindPlace(const std::string& name, const std::optional<std::string>& digest) const
{
    fs::path to = m_folder / name;
    while (!MayReplace(to, digest))
    {
        to = NameNew(to);
    }
    return to;
}

void
OutputFiles::Move(const std::string& name, const std::string& digest, const fs::path& to)
{
    // The record first, so that a file is known for ours however the command ends.
    if (const std::string line = digest + " " + to.filename().string();
        m_written.insert(line).second &&
        !(std::ofstream(m_folder / RECORD, std::ios::app) << line << std::endl))
    {
        throw std::system_error(errno,
                                std::generic_category(),
                                "cannot write " + (m_folder / RECORD).string());
    }
    fs::rename(GetScratch() / name, to);
}

fs::path
OutputFiles::Publish(const std::string& name)
{
    const std::string digest = DigestFile(GetScratch() / name);
    fs::path to = FindPlace(name, digest);
    if (to.filename() != name)
    {
        m_notes.insert((m_folder / name).string() +
                       " is not a file that this program wrote, or was changed, so it stays; the "
                       "new one is " +
                       to.filename().string());
    }
    Move(name, digest, to);
    return to;
}

void
OutputFiles::PublishInPlace(const std::string& name)
{
    const std::string digest = DigestFile(GetScratch() / name);
    const fs::path to = m_folder / name;
    if (!MayReplace(to, digest))
    {
        fs::path kept = to;
        while (IsTaken(kept))
        {
            kept += ".old";
        }
        fs::rename(to, kept);
        m_notes.insert(to.string() + " was changed, and is kept as " + kept.filename().string());
    }
    Move(name, digest, to);
}

} // namespace ns3::uwb
