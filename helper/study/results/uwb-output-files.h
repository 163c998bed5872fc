// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OUTPUT_FILES_H
#define UWB_OUTPUT_FILES_H

#include <filesystem>
#include <optional>
#include <set>
#include <string>

namespace ns3::uwb
{

/** A hidden folder for files that are not whole yet, which goes with this object. */
class Scratch
{
  public:
    /** \param folder the one of the results \param name tells it from those of other processes */
    Scratch(const std::filesystem::path& folder, const std::string& name);
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    /** \return where it is */
    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

    /** Moves all its files to a folder. One that would replace another gets ".new" in its name. */
    void MoveTo(const std::filesystem::path& folder) const;

  private:
    std::filesystem::path m_path;
};

/**
 * Writes a report's files, over none but those that it wrote itself and nobody has changed. It
 * knows those by their digests, which it keeps in the folder's file ".written".
 */
class OutputFiles
{
  public:
    /** \param folder one that this process holds */
    explicit OutputFiles(const std::filesystem::path& folder);

    /** \return a folder in which to make files */
    const std::filesystem::path& GetScratch() const
    {
        return m_scratch.GetPath();
    }

    /** \return a name, with ".new" in it if a file that is not ours has it */
    std::string FindFreeName(const std::string& name) const
    {
        return FindPlace(name, {}).filename();
    }

    /** Moves a file from there, under a name with ".new" if its own is taken. \return its path */
    std::filesystem::path Publish(const std::string& name);

    /** Likewise, but under its own name: a file that has it gets ".old" added to its own. */
    void PublishInPlace(const std::string& name);

    /** \return what a user must know of the files that were in the way */
    const std::set<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    /** \return whether nothing would be lost if a file with this digest went to a path */
    bool MayReplace(const std::filesystem::path& path,
                    const std::optional<std::string>& digest) const;
    std::filesystem::path FindPlace(const std::string& name,
                                    const std::optional<std::string>& digest) const;
    void Move(const std::string& name, const std::string& digest, const std::filesystem::path& to);

    std::filesystem::path m_folder;
    Scratch m_scratch;
    std::set<std::string> m_written; //!< each a digest and a name
    std::set<std::string> m_notes;
};

} // namespace ns3::uwb

#endif // UWB_OUTPUT_FILES_H
