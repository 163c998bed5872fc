// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-task.h"

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>

#include <sstream>

namespace ns3::uwb
{

template <class Archive>
void
serialize(Archive& archive, Cell& cell)
{
    archive(cell.value);
}

template <class Archive>
void
serialize(Archive& archive, Table& table)
{
    archive(table.columns, table.rows);
}

template <class Archive>
void
serialize(Archive& archive, Message& message)
{
    archive(message.kind, message.text, message.tables, message.share);
}

std::string
Message::Pack() const
{
    std::ostringstream bytes;
    cereal::BinaryOutputArchive{bytes}(*this);
    return bytes.str();
}

Message
Message::Unpack(std::string_view bytes)
{
    std::istringstream stream{std::string(bytes)};
    Message message{};
    cereal::BinaryInputArchive{stream}(message);
    return message;
}

} // namespace ns3::uwb
