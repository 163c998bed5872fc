// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-xml.h"

#include "ns3/uwb-input-error.h"

#include <expat.h>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_XML_DEPTH = 256;
constexpr XML_Index LONGEST_TAG_MB = 64;

/** What Expat's callbacks need. No exception may pass through its frames. */
struct XmlReading
{
    template <class Step>
    static void Guard(void* data, const Step& step)
    {
        auto& self = *static_cast<XmlReading*>(data);
        try
        {
            if (!self.failure)
            {
                step(self);
            }
        }
        catch (...)
        {
            self.failure = std::current_exception();
            self.failedLine = XML_GetCurrentLineNumber(self.parser);
            XML_StopParser(self.parser, XML_FALSE);
        }
    }

    static void Start(void* data, const char* name, const char** attributes)
    {
        Guard(data, [&](XmlReading& self) {
            if (self.depth == MAX_XML_DEPTH)
            {
                throw InputError("elements are nested more than " + std::to_string(MAX_XML_DEPTH) +
                                 " deep");
            }
            self.start({name, attributes, self.depth++, XML_GetCurrentLineNumber(self.parser)});
        });
    }

    static void End(void* data, const char* /* name */)
    {
        --static_cast<XmlReading*>(data)->depth;
    }

    static void Comment(void* data, const char* text)
    {
        Guard(data, [&](XmlReading& self) { self.comment(text); });
    }

    XML_Parser parser;
    const std::function<void(const XmlTag&)>& start;
    const std::function<void(std::string_view)>& comment;
    size_t depth = 0;
    std::exception_ptr failure{};
    size_t failedLine = 0;
};

} // namespace

const char*
XmlTag::Find(std::string_view attribute) const
{
    const char** entry = attributes;
    while (*entry != nullptr && *entry != attribute)
    {
        entry += 2;
    }
    return *entry == nullptr ? nullptr : entry[1];
}

void
ReadXml(InputStream& stream,
        const std::function<void(const XmlTag&)>& start,
        const std::function<void(std::string_view)>& comment)
{
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                         XML_ParserFree);
    XmlReading reading{parser.get(), start, comment};
    XML_SetUserData(parser.get(), &reading);
    XML_SetElementHandler(parser.get(), XmlReading::Start, XmlReading::End);
    XML_SetCommentHandler(parser.get(), comment ? XmlReading::Comment : nullptr);
    XML_Index given = 0;
    for (bool last = false; !last;)
    {
        const std::string_view piece = stream.Read();
        last = piece.empty();
        given += static_cast<XML_Index>(piece.size());
        const bool good =
            XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()), last) ==
            XML_STATUS_OK;
        try
        {
            if (reading.failure)
            {
                std::rethrow_exception(reading.failure);
            }
        }
        catch (const InputError& error)
        {
            throw InputError(stream.Locate(reading.failedLine) + ": " + error.what());
        }
        if (!good || given - XML_GetCurrentByteIndex(parser.get()) > LONGEST_TAG_MB << 20)
        {
            throw InputError(
                stream.Locate(XML_GetCurrentLineNumber(parser.get())) + ": " +
                (good ? "a tag is longer than " + std::to_string(LONGEST_TAG_MB) + " MB"
                 : last
                     ? "the XML is cut short"
                     : std::string("bad XML: ") + XML_ErrorString(XML_GetErrorCode(parser.get()))));
        }
    }
}

} // namespace ns3::uwb
