// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STAGE_H
#define UWB_STAGE_H

#include <filesystem>
#include <functional>
#include <memory>
#include <new>
#include <string>

namespace ns3::uwb
{

/** A lack of memory, with the stage at which it came. Python gets it as a MemoryError. */
class OutOfMemory : public std::bad_alloc
{
  public:
    /** \param stage as a Stage has it */
    explicit OutOfMemory(const std::string& stage)
        : m_message(std::make_shared<const std::string>("out of memory while " + stage))
    {
    }

    const char* what() const noexcept override
    {
        return m_message->c_str();
    }

  private:
    std::shared_ptr<const std::string> m_message;
};

/** What this thread is doing for as long as the object lives, in case memory runs out meanwhile. */
class Stage
{
  public:
    /** \param doing with the sizes that matter, such as "simulating 300 nodes" \param remedy what
     * would take less, such as "fewer nodes (node.NAME.count)" */
    Stage(const std::string& doing, const std::string& remedy);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage();

    /** \return the error for a lack of memory, which is made while there still is some */
    const OutOfMemory& GetError() const
    {
        return m_error;
    }

    /** Has a function told of this thread's stage, now and at each change. A process that is killed
     * cannot say where it was. */
    static void Watch(std::function<void(const std::string& stage)> watcher);

  private:
    std::string m_text;
    OutOfMemory m_error;
    const Stage* m_outer;
};

/** \return what a step returns \throw OutOfMemory of this Stage, or of one within the step */
template <class Step>
auto
RunStage(const std::string& doing, const std::string& remedy, const Step& step)
{
    const Stage stage(doing, remedy);
    try
    {
        return step();
    }
    catch (const OutOfMemory&)
    {
        throw;
    }
    catch (const std::bad_alloc&)
    {
        throw stage.GetError();
    }
}

/** \return such as "reading walls.csv (12 MB)" */
std::string DescribeReading(const std::filesystem::path& path);

} // namespace ns3::uwb

#endif // UWB_STAGE_H
