// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ENTITY_INDEX_H
#define UWB_ENTITY_INDEX_H

#include "uwb-scenario-document.h"

#include <map>
#include <string_view>

namespace ns3::uwb
{

/** Finds the walls, zones, nodes or flows that an override names. */
class EntityIndex
{
  public:
    /** How an override names them. A later one of these wins over an earlier one. */
    enum class Naming
    {
        PATTERN,
        WRITTEN, //!< by the name that stands in the file, which may be a group's
        MEMBER
    };

    /** What a name stands for. */
    struct Found
    {
        Naming naming;
        /** Each one's index, and whether it was found by its group's name. */
        std::vector<std::pair<size_t, bool>> entities;
    };

    /** \param written the entities with their groups \param expanded and with the members in place
     * of those; both must outlive this */
    EntityIndex(const std::vector<Entity>& written, const std::vector<Entity>& expanded);

    /** \return the expanded entities of a name, or if there are none of a pattern \throw InputError
     * if it stands for nothing, not even an empty group */
    Found Find(const std::string& kind, const std::string& name) const;

  private:
    using Name = std::pair<std::string_view, std::string_view>; //!< after its kind

    Found Match(const std::string& kind, const std::string& pattern) const;

    const std::vector<Entity>& m_expanded;
    std::map<Name, std::vector<std::pair<size_t, bool>>> m_written;
    std::map<Name, size_t> m_members;
};

} // namespace ns3::uwb

#endif // UWB_ENTITY_INDEX_H
