// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-svg-syntax.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-track.h"
#include "ns3/uwb-xml.h"

#include <boost/algorithm/string.hpp>
#include <boost/container/flat_map.hpp>

#include <deque>
#include <unordered_map>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_SVG_ELEMENTS = 1000000; //!< with every copy that a use makes
constexpr size_t MAX_SVG_TAGS = 32;
constexpr double SVG_PIXEL_M = 0.0254 / 96;
constexpr std::string_view SVG_SHAPES = "line rect circle ellipse polyline polygon path";
constexpr std::string_view SVG_GROUPS = "svg g a switch symbol";

/** An element, with the properties of its style among its attributes. */
struct SvgElement
{
    /** \return an attribute; empty if it has none */
    const std::string& operator[](const std::string& attribute) const
    {
        static const std::string none;
        const auto found = attributes.find(attribute);
        return found == attributes.end() ? none : found->second;
    }

    std::string name;
    size_t line;
    boost::container::flat_map<std::string, std::string> attributes{};
    std::vector<const SvgElement*> children{};
};

/** \return a length's number, and its unit in metres on the page if it has such a one */
std::pair<double, std::optional<double>>
SplitSvgLength(const std::string& text)
{
    const size_t end = text.find_last_of("0123456789.") + 1;
    const std::string unit = boost::trim_copy(text.substr(end));
    const auto number = ParseNumber(boost::trim_copy(text.substr(0, end)));
    const auto unitM = unit == "pt"   ? 0.0254 / 72
                       : unit == "pc" ? 0.0254 / 6
                                      : FindUnit(unit, Quantity::LENGTH);
    if (!number || (!unitM && !unit.empty() && !IsAmong(unit, "px % em ex rem vw vh")))
    {
        throw InputError(Quote(text) + " is no length");
    }
    return {*number, unitM};
}

/** Walks through the elements, and draws their shapes. */
class SvgReader
{
  public:
    void Add(const XmlTag& tag)
    {
        SvgElement& element = m_elements.emplace_back(
            SvgElement{std::string(tag.name.substr(tag.name.rfind("svg:", 0) == 0 ? 4 : 0)),
                       tag.line});
        if (tag.depth == 0 && element.name != "svg")
        {
            throw InputError("this XML is " + Quote(element.name) + ", and not 'svg'");
        }
        Count(m_elements.size());
        for (const char** entry = tag.attributes; *entry != nullptr && element.name != "image";
             entry += 2)
        {
            const std::string_view name = *entry;
            if (name.size() <= 2 || name.rfind("data-", 0) == 0 ||
                IsAmong(name,
                        "class inkscape:label serif:id transform width height viewBox points href "
                        "xlink:href "
                        "preserveAspectRatio display visibility fill stroke material thickness"))
            {
                element.attributes.emplace(name == "xlink:href" ? "href" : name, entry[1]);
            }
        }
        const char* style = tag.Find("style");
        std::vector<std::string> declarations;
        for (const std::string& declaration :
             boost::split(declarations, style != nullptr ? style : "", boost::is_any_of(";")))
        {
            const size_t colon = declaration.find(':');
            const std::string name = boost::trim_copy(declaration.substr(0, colon));
            if (colon != std::string::npos &&
                IsAmong(name, "display visibility fill stroke transform"))
            {
                std::string& value = element.attributes[name] =
                    boost::trim_copy(declaration.substr(colon + 1));
                for (const char* unit : {"px", "deg"})
                {
                    boost::erase_all(value, name == "transform" ? unit : " ");
                }
            }
        }
        m_open.resize(tag.depth);
        if (!m_open.empty())
        {
            m_open.back()->children.push_back(&element);
        }
        m_open.push_back(&element);
        if (!element["id"].empty())
        {
            m_named.emplace("#" + element["id"], &element);
        }
    }

    /** \throw InputError about the element in `line` */
    Drawing Draw()
    {
        const SvgElement& root = m_elements[0];
        line = root.line;
        const std::vector<double> box = ReadViewBox(root);
        const auto measure = [&](const char* side) {
            return root[side].empty() || root[side] == "auto" ? decltype(SplitSvgLength(""))()
                                                              : SplitSvgLength(root[side]);
        };
        for (const size_t axis : {0, 1})
        {
            const auto [size, unitM] = measure(axis == 0 ? "width" : "height");
            m_page(static_cast<Eigen::Index>(axis)) =
                !box.empty() ? box[2 + axis]
                : unitM      ? size * *unitM / SVG_PIXEL_M
                : boost::ends_with(root[axis == 0 ? "width" : "height"], "%") ? 0
                                                                              : size;
            if (unitM && size > 0)
            {
                const double ownM = box.empty() ? SVG_PIXEL_M : size * *unitM / box[2 + axis];
                m_drawing.unitM = std::min(ownM, m_drawing.unitM.value_or(HUGE_VAL));
                m_drawing.unitName = "the units of its page";
            }
        }
        Context context{Placement::Identity(), {}};
        context.placement.translation() << (box.empty() ? 0 : -box[0]),
            m_page.y() + (box.empty() ? 0 : box[1]);
        context.placement.scale(PlanPoint(1, -1));
        context.placement = context.placement * ParseSvgTransform(root["transform"]);
        context.fill = root["fill"];
        context.stroke = root["stroke"];
        for (const SvgElement* child : root.children)
        {
            Visit(*child, context, nullptr);
        }
        m_drawing.format = "SVG";
        return std::move(m_drawing);
    }

    size_t line = 0;

  private:
    /** What an element has from those round it. */
    struct Context
    {
        Placement placement;
        DrawnLayer layer;
        std::string fill{};
        std::string stroke{};
        size_t uses = 0;
        size_t depth = 0;
    };

    static void Count(size_t elements)
    {
        if (elements > MAX_SVG_ELEMENTS)
        {
            throw InputError("with all copies, an SVG file has at most " +
                             std::to_string(MAX_SVG_ELEMENTS) + " elements");
        }
    }

    static std::vector<double> ReadViewBox(const SvgElement& element)
    {
        std::vector<double> box;
        for (const std::string& word : SplitWords(element["viewBox"], " ,"))
        {
            box.push_back(ParseNumber(word).value_or(NAN));
        }
        if (!box.empty() &&
            (box.size() != 4 || !(box[2] > 0 && box[3] > 0) || std::isnan(box[0] + box[1])))
        {
            throw InputError("the viewBox " + Quote(element["viewBox"]) + " is not valid SVG");
        }
        return box;
    }

    /** \return two lengths in the user's units; a missing one is the fallback */
    PlanPoint ReadPair(const SvgElement& element,
                       const char* x,
                       const char* y,
                       PlanPoint lengths = PlanPoint::Zero()) const
    {
        for (const int axis : {0, 1})
        {
            const std::string& text = element[axis == 0 ? x : y];
            if (!text.empty() && text != "auto")
            {
                const auto [number, unitM] = SplitSvgLength(text);
                lengths(axis) = number * (unitM                ? *unitM / SVG_PIXEL_M
                                          : text.back() == '%' ? m_page(axis) / 100
                                                               : 1);
            }
        }
        return lengths;
    }

    /** \return the name that a person gave an element, and not one such as "path123" */
    static std::string FindLabel(const SvgElement& element)
    {
        for (const char* attribute : {"data-layer", "inkscape:label", "data-name", "serif:id"})
        {
            if (!element[attribute].empty())
            {
                return element[attribute];
            }
        }
        const std::string& id = element["id"];
        const std::string stem = id.substr(0, id.find_first_of("0123456789-_"));
        return IsAmong(stem, SVG_SHAPES) || IsAmong(stem, "g use svg") ? "" : id;
    }

    static void Inherit(const SvgElement& element, Context& context)
    {
        DrawnLayer& layer = context.layer;
        const std::string label = FindLabel(element);
        for (const std::string& tag : {label, element["class"]})
        {
            layer.tags.insert(layer.tags.begin(), tag.empty() ? 0 : 1, tag.substr(0, 255));
        }
        if (const auto words = SplitWords(element["class"].substr(0, 255), " "); words.size() > 1)
        {
            for (const std::string& word : words)
            {
                layer.tags.insert(layer.tags.begin(), "class=" + word);
            }
        }
        layer.tags.resize(std::min(layer.tags.size(), MAX_SVG_TAGS));
        const bool group = !IsAmong(element.name, SVG_SHAPES) && element.name != "use";
        const std::string& name =
            element["class"].empty() || (group && !label.empty() && label.size() < 32)
                ? label
                : element["class"];
        if (!name.empty() && (group || !element["data-layer"].empty() ||
                              (layer.name.empty() && !element["class"].empty())))
        {
            layer.name = name.substr(0, 255);
        }
        for (const auto& [key, value] : element.attributes)
        {
            if (key.rfind("data-", 0) == 0 || key == "material" || key == "thickness")
            {
                layer.Set(key.substr(key.rfind("data-", 0) == 0 ? 5 : 0), value);
            }
        }
        layer.hidden =
            layer.hidden || element["display"] == "none" || element["visibility"] == "hidden";
        context.fill = element["fill"].empty() ? context.fill : element["fill"].substr(0, 64);
        context.stroke =
            element["stroke"].empty() ? context.stroke : element["stroke"].substr(0, 64);
        if (!element["transform"].empty())
        {
            context.placement = context.placement * ParseSvgTransform(element["transform"]);
        }
    }

    /** \return what takes an inner svg's or a symbol's viewBox to its place */
    Placement FitViewBox(const SvgElement& element, const SvgElement* use) const
    {
        Placement placement(Eigen::Translation2d(ReadPair(element, "x", "y")));
        const std::vector<double> box = ReadViewBox(element);
        if (box.empty())
        {
            return placement;
        }
        PlanPoint size = ReadPair(element, "width", "height", m_page);
        size = use != nullptr ? ReadPair(*use, "width", "height", size) : size;
        const PlanPoint inner(box[2], box[3]);
        PlanPoint scale = size.cwiseQuotient(inner);
        const std::string& fit = element["preserveAspectRatio"];
        if (fit != "none")
        {
            scale.setConstant(boost::contains(fit, "slice") ? scale.maxCoeff() : scale.minCoeff());
        }
        const auto getShare = [&](const std::string& axis) {
            return boost::contains(fit, axis + "Min")   ? 0
                   : boost::contains(fit, axis + "Max") ? 1
                                                        : 0.5;
        };
        const PlanPoint room = size - scale.cwiseProduct(inner);
        return placement.translate(room.cwiseProduct(PlanPoint(getShare("x"), getShare("Y"))))
            .scale(scale)
            .translate(-PlanPoint(box[0], box[1]));
    }

    std::vector<Outline> TraceShape(const SvgElement& element) const
    {
        const std::string& name = element.name;
        if (name == "line")
        {
            return {{ReadPair(element, "x1", "y1"), ReadPair(element, "x2", "y2")}};
        }
        if (name == "rect")
        {
            const PlanPoint low = ReadPair(element, "x", "y");
            const PlanPoint high = low + ReadPair(element, "width", "height");
            return {{low, {high.x(), low.y()}, high, {low.x(), high.y()}, low}};
        }
        if (name == "circle" || name == "ellipse")
        {
            std::vector<Outline> round(1);
            const PlanPoint radii =
                name == "circle" ? ReadPair(element, "r", "r") : ReadPair(element, "rx", "ry");
            AppendArc(Placement(Placement::Identity())
                          .translate(ReadPair(element, "cx", "cy"))
                          .scale(radii),
                      0,
                      2 * M_PI,
                      round[0]);
            return round;
        }
        const std::string points = boost::trim_copy_if(element["points"], boost::is_any_of(" ,"));
        return ParseSvgPath(name == "path"   ? element["d"]
                            : points.empty() ? ""
                                             : "M" + points + (name == "polygon" ? "Z" : ""));
    }

    void DrawShape(const SvgElement& element, Context& context)
    {
        DrawnLayer& layer = context.layer;
        std::vector<Outline> outlines = TraceShape(element);
        const bool stroked = !context.stroke.empty() && context.stroke != "none";
        if (element.name == "rect" && !stroked && layer.tags.empty() && layer.material.empty() &&
            m_page.minCoeff() > 0 &&
            (ReadPair(element, "width", "height") - m_page).minCoeff() >= 0)
        {
            ++m_drawing.others["background"];
            return;
        }
        layer.tags.insert(layer.tags.end(),
                          {"stroke=" + (stroked ? context.stroke : "none"),
                           "fill=" + (context.fill.empty() ? "black" : context.fill)});
        layer.name = !layer.name.empty()       ? layer.name
                     : !layer.material.empty() ? layer.material
                                               : layer.tags[layer.tags.size() - (stroked ? 2 : 1)];
        layer.centred = IsAmong(element.name, "line polyline");
        const uint32_t index = m_drawing.Find(layer);
        for (Outline& outline : outlines)
        {
            // What is only filled is closed.
            if (!stroked && !context.fill.empty() && context.fill != "none" && outline.size() > 2)
            {
                outline.push_back(PlanPoint(outline[0]));
            }
            m_drawing.Add(outline, context.placement, index, element.line);
        }
    }

    void Visit(const SvgElement& element, Context context, const SvgElement* use)
    {
        line = element.line;
        Count(++m_visits);
        if ((m_parsedBytes += element["d"].size() + element["points"].size() +
                              element["transform"].size()) > 128 * MAX_DRAWN_LINES)
        {
            Count(SIZE_MAX);
        }
        const bool shape = IsAmong(element.name, SVG_SHAPES);
        if (!shape && element.name != "use" &&
            (!IsAmong(element.name, SVG_GROUPS) || (element.name == "symbol" && use == nullptr)))
        {
            if (IsAmong(element.name, "text image foreignObject flowRoot"))
            {
                ++m_drawing.others[element.name];
            }
            return;
        }
        Inherit(element, context);
        if (++context.depth > 8 * MAX_NESTING || (use != nullptr && ++context.uses > MAX_NESTING))
        {
            throw InputError("a use holds itself, or uses are nested more than " +
                             std::to_string(MAX_NESTING) + " deep");
        }
        if (shape)
        {
            DrawShape(element, context);
        }
        else if (element.name != "use")
        {
            context.placement = IsAmong(element.name, "svg symbol")
                                    ? context.placement * FitViewBox(element, use)
                                    : context.placement;
            for (const SvgElement* child : element.children)
            {
                Visit(*child, context, nullptr);
                if (element.name == "switch" && child->name != "foreignObject")
                {
                    break;
                }
            }
        }
        else if (const auto used = m_named.find(element["href"]); used != m_named.end())
        {
            context.placement.translate(ReadPair(element, "x", "y"));
            Visit(*used->second, context, &element);
        }
        else
        {
            ++m_drawing.others["use of what the file lacks"];
        }
    }

    std::deque<SvgElement> m_elements;
    std::vector<SvgElement*> m_open;
    std::unordered_map<std::string, const SvgElement*> m_named;
    PlanPoint m_page = PlanPoint::Zero(); //!< its size in the user's units; 0 if it has none
    size_t m_visits = 0;
    size_t m_parsedBytes = 0;
    Drawing m_drawing;
};

} // namespace

Drawing
ReadSvg(InputStream& stream)
{
    SvgReader reader;
    ReadXml(stream, [&](const XmlTag& tag) { reader.Add(tag); });
    try
    {
        return reader.Draw();
    }
    catch (const InputError& error)
    {
        throw InputError(stream.Locate(reader.line) + ": " + error.what());
    }
}

} // namespace ns3::uwb
