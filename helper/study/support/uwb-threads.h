// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_THREADS_H
#define UWB_THREADS_H

#include <algorithm>
#include <atomic>
#include <functional>
#include <future>
#include <vector>

namespace ns3::uwb
{

/**
 * Does numbered tasks on threads. An exception comes through.
 *
 * \param count the tasks
 * \param jobs the threads
 * \param work does one task
 * \param tick is called on this thread ten times a second meanwhile, however long a task takes
 */
inline void
RunInThreads(size_t count,
             size_t jobs,
             const std::function<void(size_t)>& work,
             const std::function<void()>& tick)
{
    std::atomic<size_t> next = 0;
    const auto loop = [&] {
        for (size_t task = next++; task < count; task = next++)
        {
            work(task);
        }
    };
    std::vector<std::future<void>> threads;
    for (size_t i = 0; i < std::min(jobs, count); ++i)
    {
        threads.push_back(std::async(std::launch::async, loop));
    }
    for (auto& thread : threads)
    {
        while (thread.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout)
        {
            tick();
        }
        thread.get();
    }
    tick();
}

/** As RunInThreads(), but tells the share of the tasks that are done. */
inline void
RunWithProgress(size_t count,
                size_t jobs,
                const std::function<void(size_t)>& work,
                const std::function<void(double)>& progress)
{
    std::atomic<size_t> done = 0;
    RunInThreads(
        count,
        jobs,
        [&](size_t task) {
            work(task);
            ++done;
        },
        [&] {
            progress(static_cast<double>(done) / static_cast<double>(std::max<size_t>(count, 1)));
        });
}

} // namespace ns3::uwb

#endif // UWB_THREADS_H
