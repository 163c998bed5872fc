// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RESULT_FOLDER_H
#define UWB_RESULT_FOLDER_H

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** The folder of --out, which one command at a time may hold. */
class ResultFolder
{
  public:
    /**
     * Takes a folder, and makes it and an empty database file if need be.
     *
     * \param path the folder
     * \param outputs what the names of a command's files begin with; none to take only a folder
     * that has a database \throw InputError if it is busy or cannot be written, or has no database
     * but files that the command would write
     */
    ResultFolder(const std::filesystem::path& path, const std::vector<std::string>& outputs);
    ResultFolder(const ResultFolder&) = delete;
    ResultFolder& operator=(const ResultFolder&) = delete;
    ~ResultFolder();

    /** \return the folder */
    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

    /** \return its database */
    std::filesystem::path GetDatabase() const
    {
        return m_path / "results.sqlite";
    }

    /** Removes the database and the folder, as far as this object made them. */
    void Discard() const;

  private:
    void Lock();

    std::filesystem::path m_path;
    std::filesystem::path m_made; //!< the outermost folder that was not there
    bool m_new = false;           //!< whether the database was not
    int m_lock = -1;
};

} // namespace ns3::uwb

#endif // UWB_RESULT_FOLDER_H
