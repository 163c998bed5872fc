// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PARAMETER_TABLE_H
#define UWB_PARAMETER_TABLE_H

#include "uwb-input-error.h"
#include "uwb-parameter.h"
#include "uwb-text.h"

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

namespace ns3::uwb
{

/**
 * The parameters of one configuration struct, each bound to its member. A member's initialiser is
 * the parameter's default.
 */
template <class Config>
class ParameterTable
{
  public:
    /** A parameter with the means to write and read it as text. */
    struct Entry : Parameter
    {
        std::function<void(Config&, const std::string&)> set; //!< throws InputError
        std::function<std::string(const Config&)> get;
    };

    /** Declares a number, which is whole if the member is. */
    template <class T>
    ParameterTable& Number(const char* key, T Config::*member, const Range& range, const char* help)
    {
        const Parameter info{key, help, KindOf<T>(), range};
        return Add(
            info,
            [=](Config& c, const std::string& text) {
                c.*member = static_cast<T>(info.ReadNumber(text));
            },
            [=](const Config& c) { return FormatNumber(static_cast<double>(c.*member)); });
    }

    /** Declares a number that may be left to the model, as "auto". */
    template <class T>
    ParameterTable& Number(const char* key,
                           std::optional<T> Config::*member,
                           const Range& range,
                           const char* help)
    {
        const Parameter info{key, help, KindOf<T>(), range, {}, true};
        return Add(
            info,
            [=](Config& c, const std::string& text) {
                c.*member = IsAuto(text) ? std::nullopt
                                         : std::optional(static_cast<T>(info.ReadNumber(text)));
            },
            [=](const Config& c) { return c.*member ? FormatNumber(*(c.*member)) : "auto"; });
    }

    /** Declares a choice: a string, or an enum whose values are in the order of the names. */
    template <class T>
    ParameterTable& Choice(const char* key,
                           T Config::*member,
                           const std::vector<std::string>& names,
                           const char* help)
    {
        const auto kind =
            std::is_same_v<T, bool> ? Parameter::Kind::BOOLEAN : Parameter::Kind::CHOICE;
        Parameter info{key, help, kind};
        info.choices = names;
        if constexpr (std::is_same_v<T, std::string>)
        {
            return Add(
                info,
                [=](Config& c, const std::string& text) {
                    c.*member = names[info.ReadChoice(text)];
                },
                [=](const Config& c) { return c.*member; });
        }
        else
        {
            return Add(
                info,
                [=](Config& c, const std::string& text) {
                    c.*member = static_cast<T>(info.ReadChoice(text));
                },
                [=](const Config& c) { return names[static_cast<size_t>(c.*member)]; });
        }
    }

    /** Declares a switch. */
    ParameterTable& Boolean(const char* key, bool Config::*member, const char* help)
    {
        return Choice(key, member, {"false", "true"}, help);
    }

    /** Declares text, whose form the owner of the struct checks. */
    ParameterTable& Text(const char* key,
                         std::string Config::*member,
                         const char* form,
                         const char* help)
    {
        return Add(
            {key, help, Parameter::Kind::TEXT, {0, 0, form}},
            [=](Config& c, const std::string& text) { c.*member = text; },
            [=](const Config& c) { return c.*member; });
    }

    /** \return the parameters in the order of their declaration */
    const std::vector<Entry>& GetEntries() const
    {
        return m_entries;
    }

    /** \return false if the key is not in this table \throw InputError for a bad value */
    bool Set(Config& config, const std::string& key, const std::string& text) const
    {
        for (const auto& entry : m_entries)
        {
            if (entry.key == key)
            {
                entry.set(config, text);
                return true;
            }
        }
        return false;
    }

    /** Adds every parameter to a list. */
    void List(std::vector<Parameter>& parameters) const
    {
        parameters.insert(parameters.end(), m_entries.begin(), m_entries.end());
    }

    /** Adds every key and its value to a list. */
    void Describe(const Config& config,
                  std::vector<std::pair<std::string, std::string>>& values) const
    {
        for (const auto& entry : m_entries)
        {
            values.emplace_back(entry.key, entry.get(config));
        }
    }

  private:
    template <class T>
    static constexpr Parameter::Kind KindOf()
    {
        return std::is_integral_v<T> ? Parameter::Kind::INTEGER : Parameter::Kind::NUMBER;
    }

    ParameterTable& Add(const Parameter& info, decltype(Entry::set) set, decltype(Entry::get) get)
    {
        Entry entry{info, std::move(set), std::move(get)};
        entry.initial = entry.get(Config{});
        m_entries.push_back(std::move(entry));
        return *this;
    }

    std::vector<Entry> m_entries;
};

/** Keys with their values as text. */
using KeyValues = std::vector<std::pair<std::string, std::string>>;

} // namespace ns3::uwb

#endif // UWB_PARAMETER_TABLE_H
