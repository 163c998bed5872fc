// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-task.h"

namespace ns3::uwb
{

namespace
{

/** Appends values to bytes. */
struct Packer
{
    template <class Value>
    void Number(const Value& value)
    {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof(value));
    }

    void operator()(double value)
    {
        Number(value);
    }

    void operator()(int64_t value)
    {
        Number(value);
    }

    void operator()(const std::string& text)
    {
        Number(text.size());
        bytes += text;
    }

    std::string bytes;
};

/** Takes them off again. */
struct Unpacker
{
    template <class Value>
    Value Number()
    {
        Value value{};
        bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof(value)));
        return value;
    }

    std::string Text()
    {
        const auto size = Number<size_t>();
        std::string text(bytes.substr(0, size));
        bytes.remove_prefix(text.size());
        return text;
    }

    Cell Value()
    {
        const auto type = Number<uint8_t>();
        return type == 0   ? Cell(Number<int64_t>())
               : type == 1 ? Cell(Number<double>())
                           : Cell(Text());
    }

    std::string_view bytes;
};

} // namespace

std::string
Message::Pack() const
{
    Packer out;
    out.Number(kind);
    out(text);
    out(share);
    for (const auto& [name, table] : tables)
    {
        out(name);
        out.Number(table.columns.size());
        out.Number(table.rows.size());
        for (const std::string& column : table.columns)
        {
            out(column);
        }
        for (const auto& row : table.rows)
        {
            for (const Cell& cell : row)
            {
                out.Number(static_cast<uint8_t>(cell.value.index()));
                std::visit(out, cell.value);
            }
        }
    }
    return std::move(out.bytes);
}

Message
Message::Unpack(std::string_view bytes)
{
    Unpacker in{bytes};
    Message message{in.Number<Kind>(), in.Text(), {}, in.Number<double>()};
    while (!in.bytes.empty())
    {
        Table& table = message.tables[in.Text()];
        table.columns.resize(in.Number<size_t>());
        table.rows.resize(in.Number<size_t>());
        for (std::string& column : table.columns)
        {
            column = in.Text();
        }
        for (auto& row : table.rows)
        {
            while (row.size() < table.columns.size())
            {
                row.push_back(in.Value());
            }
        }
    }
    return message;
}

} // namespace ns3::uwb
