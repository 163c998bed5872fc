// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PARAMETER_TABLE_H
#define UWB_PARAMETER_TABLE_H

#include "uwb-input-error.h"
#include "uwb-parameter.h"
#include "uwb-text.h"
#include "uwb-usage.h"

#include <functional>
#include <map>
#include <optional>
#include <type_traits>
#include <utility>

namespace ns3::uwb
{

using KeyValues = std::vector<std::pair<std::string, std::string>>; //!< with the values as text
using Reasons = std::map<std::string, const char*>; //!< by key, why it has no effect

/** A parameter with the member that holds it, in a struct whose type only ParameterTable knows. */
struct Field : Parameter
{
    /** The types of member. An enum is an INT. */
    enum class Type
    {
        INT,
        UNSIGNED,
        DOUBLE,
        AUTO_INT,
        AUTO_DOUBLE,
        BOOL,
        STRING,
        INTERVAL
    };

    /** A condition for the parameter to apply, on the struct that starts so far into the whole. */
    struct Rule
    {
        const char* reason;
        std::function<bool(const void* config, const Usage& usage)> holds;
        size_t offset;
    };

    /** Sets the member. \throw InputError for a bad value */
    void Write(void* config, const std::string& text) const;

    /** Likewise from a number. */
    void Write(void* config, double number) const;

    /** \return the member as text */
    std::string Read(const void* config) const;

    /** \return why the parameter has no effect; null if it has one */
    const char* FindReason(const void* config, const Usage& usage) const;

    Type type;
    size_t offset; //!< of the member
    std::vector<Rule> rules{};

  private:
    void Store(void* config, double number) const;
};

/** All of a ParameterTable that does not depend on its struct. */
class Fields
{
  public:
    /** \return the parameters in the order of their declaration */
    const std::vector<Field>& GetFields() const
    {
        return m_fields;
    }

    /** \return the parameter with a key; null if there is none */
    const Field* Find(const std::string& key) const;

    /** Adds every parameter to a list. */
    void List(std::vector<Parameter>& parameters) const;

  protected:
    /** Declares a parameter. \param defaults a struct as it is constructed */
    void Add(const char* key,
             Parameter::Kind kind,
             const Range& range,
             const std::vector<std::string>& choices,
             Field::Type type,
             const void* defaults,
             const void* member);

    /** Declares those of a part of the struct. */
    void Add(const Fields& fields, const void* defaults, const void* part);

    /** Gives the last declaration a rule. */
    void Restrict(const Field::Rule& rule);

    /** Likewise for a fact that must have a value. */
    void Restrict(bool Usage::*fact, bool wanted, const char* reason);

    std::vector<Field> m_fields; //!< see GetFields()
    size_t m_last = 0;           //!< where the last declaration starts
};

/**
 * The parameters of one configuration struct, each declared once: its key, its member, whose
 * initialiser is the default, its range and unit, its help, and when it applies.
 */
template <class Config>
class ParameterTable : public Fields
{
  public:
    /** Declares a number, which is whole if the member is. An optional one also takes "auto". */
    template <class T>
    ParameterTable& Number(const char* key, T Config::*member, const Range& range)
    {
        const bool real =
            TypeOf<T>() == Field::Type::DOUBLE || TypeOf<T>() == Field::Type::AUTO_DOUBLE;
        return Declare(key,
                       member,
                       real ? Parameter::Kind::NUMBER : Parameter::Kind::INTEGER,
                       range,
                       {});
    }

    /** Declares a choice: a string, or an enum whose values are in the order of the names. */
    template <class T>
    ParameterTable& Choice(const char* key,
                           T Config::*member,
                           const std::vector<std::string>& names)
    {
        return Declare(key, member, Parameter::Kind::CHOICE, {}, names);
    }

    /** Declares a parameter that is true or false. */
    ParameterTable& Boolean(const char* key, bool Config::*member)
    {
        return Declare(key, member, Parameter::Kind::BOOLEAN, {}, {"false", "true"});
    }

    /** Declares text, whose form the owner of the struct checks. */
    ParameterTable& Text(const char* key, std::string Config::*member, const char* form)
    {
        return Declare(key, member, Parameter::Kind::TEXT, {0, 0, form}, {});
    }

    /** Declares an interval, which is left out as empty text. \param range of both ends, with their
     * form for a unit \param narrowest the least width, above 0 */
    ParameterTable& Between(const char* key,
                            std::optional<Extent> Config::*member,
                            const Range& range,
                            double narrowest)
    {
        Declare(key, member, Parameter::Kind::TEXT, range, {});
        m_fields.back().narrowest = narrowest;
        return *this;
    }

    /** Declares all parameters of a base class. */
    template <class Base>
    ParameterTable& Include()
    {
        Add(Base::GetParameters(), &GetDefaults(), static_cast<const Base*>(&GetDefaults()));
        return *this;
    }

    /** Declares all parameters of a member. */
    template <class Part>
    ParameterTable& Include(Part Config::*member)
    {
        Add(Part::GetParameters(), &GetDefaults(), &(GetDefaults().*member));
        return *this;
    }

    /** Explains the last parameter to the user. */
    ParameterTable& Help(const char* text)
    {
        m_fields.back().help = text;
        return *this;
    }

    /** Says that the last declaration applies only under these conditions. */
    template <class... Conditions>
    ParameterTable& When(const Conditions&... conditions)
    {
        (If(conditions.fact, conditions.reason), ...);
        return *this;
    }

    /** Says that it applies only if a fact holds. \param reason for the user, if not */
    ParameterTable& If(bool Usage::*fact, const char* reason)
    {
        Restrict(fact, true, reason);
        return *this;
    }

    /** Likewise, only if it does not. */
    ParameterTable& Unless(bool Usage::*fact, const char* reason)
    {
        Restrict(fact, false, reason);
        return *this;
    }

    /** Likewise, only if a function holds. */
    ParameterTable& If(bool (*holds)(const Config&, const Usage&), const char* reason)
    {
        Restrict({reason,
                  [holds](const void* config, const Usage& usage) {
                      return holds(*static_cast<const Config*>(config), usage);
                  },
                  0});
        return *this;
    }

    /** \return false if the key is not in this table \throw InputError for a bad value */
    bool Set(Config& config, const std::string& key, const std::string& text) const
    {
        const Field* field = Find(key);
        if (field != nullptr)
        {
            field->Write(&config, text);
        }
        return field != nullptr;
    }

    /** Adds every key and its value to a list. */
    void Describe(const Config& config, KeyValues& values) const
    {
        for (const Field& field : m_fields)
        {
            values.emplace_back(field.key, field.Read(&config));
        }
    }

    /** \throw InputError if a member that a program has set is out of its declared range */
    void Check(const Config& config) const
    {
        for (const Field& field : m_fields)
        {
            field.Check(field.Read(&config));
        }
    }

    /** Adds the parameters that have no effect. \param prefix if given, in place of their section
     */
    void FindUnused(const Config& config,
                    const Usage& usage,
                    Reasons& unused,
                    const std::string& prefix = "") const
    {
        for (const Field& field : m_fields)
        {
            if (const char* reason = field.FindReason(&config, usage))
            {
                unused[prefix.empty() ? field.key : prefix + field.GetName()] = reason;
            }
        }
    }

  private:
    static const Config& GetDefaults()
    {
        static const Config defaults{};
        return defaults;
    }

    template <class T>
    static constexpr Field::Type TypeOf()
    {
        using Type = Field::Type;
        constexpr Type TYPE = std::is_same_v<T, uint32_t>                ? Type::UNSIGNED
                              : std::is_same_v<T, double>                ? Type::DOUBLE
                              : std::is_same_v<T, std::optional<int>>    ? Type::AUTO_INT
                              : std::is_same_v<T, std::optional<double>> ? Type::AUTO_DOUBLE
                              : std::is_same_v<T, bool>                  ? Type::BOOL
                              : std::is_same_v<T, std::string>           ? Type::STRING
                              : std::is_same_v<T, std::optional<Extent>> ? Type::INTERVAL
                                                                         : Type::INT;
        static_assert(TYPE != Type::INT || std::is_same_v<T, int> ||
                      (std::is_enum_v<T> && sizeof(T) == sizeof(int)));
        return TYPE;
    }

    template <class T>
    ParameterTable& Declare(const char* key,
                            T Config::*member,
                            Parameter::Kind kind,
                            const Range& range,
                            const std::vector<std::string>& choices)
    {
        Add(key, kind, range, choices, TypeOf<T>(), &GetDefaults(), &(GetDefaults().*member));
        return *this;
    }
};

} // namespace ns3::uwb

#endif // UWB_PARAMETER_TABLE_H
