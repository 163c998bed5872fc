// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-worker.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-stage.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <system_error>
#include <utility>

namespace ns3::uwb
{

namespace
{

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds PROGRESS_PERIOD(100);
// A worker that is short of memory cannot put a message together, so it exits with one of these.
constexpr int NO_MEMORY_STATUS = 112;
constexpr int NO_THREAD_STATUS = 113;

void
CheckCall(bool succeeded, const char* what)
{
    if (!succeeded && errno == ENOMEM)
    {
        throw std::bad_alloc();
    }
    if (!succeeded)
    {
        throw std::system_error(errno, std::generic_category(), what);
    }
}

/** Writes a message after its length. */
void
Send(int pipe, const Message& message)
{
    std::string bytes = message.Pack();
    const size_t length = bytes.size();
    bytes.insert(0, reinterpret_cast<const char*>(&length), sizeof(length));
    for (size_t sent = 0; sent < bytes.size();)
    {
        const ssize_t size = write(pipe, &bytes[sent], bytes.size() - sent);
        if (size < 0 && errno != EINTR)
        {
            _exit(1);
        }
        sent += std::max<ssize_t>(size, 0);
    }
}

[[noreturn]] void
RunChild(const Work& work, const Table& request, int pipe, pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
    {
        _exit(1);
    }
    // Ctrl-C is the parent's to act on, and a crash is not its handlers' business.
    std::signal(SIGINT, SIG_IGN);
    for (const int signal : {SIGTERM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE})
    {
        std::signal(signal, SIG_DFL);
    }
    std::set_new_handler([] { _exit(NO_MEMORY_STATUS); });
    Clock::time_point told = Clock::now();
    try
    {
        Stage::Watch([pipe](const std::string& stage) {
            Send(pipe, {Message::Kind::STAGE, stage});
        });
        work(request,
             {[&](double share, const std::string& step) {
                  if (Clock::now() - told >= PROGRESS_PERIOD)
                  {
                      told = Clock::now();
                      Send(pipe, {Message::Kind::PROGRESS, step, {}, share});
                  }
              },
              [&](const Tables& tables) {
                  Send(pipe, {Message::Kind::RESULTS, "", tables});
              },
              [&](const Tables& events) {
                  Send(pipe, {Message::Kind::EVENTS, "", events});
              }});
        Send(pipe, {Message::Kind::DONE});
    }
    catch (const InputError& error)
    {
        Send(pipe, {Message::Kind::REFUSED, error.what()});
    }
    catch (const std::bad_alloc&)
    {
        _exit(NO_MEMORY_STATUS);
    }
    catch (const std::system_error& error)
    {
        if (error.code() == std::errc::resource_unavailable_try_again)
        {
            _exit(NO_THREAD_STATUS);
        }
        Send(pipe, {Message::Kind::FAILED, error.what()});
    }
    catch (const std::exception& error)
    {
        Send(pipe, {Message::Kind::FAILED, error.what()});
    }
    _exit(0);
}

} // namespace

Worker::Worker(const Work& work, const Table& request, const std::function<pid_t()>& split)
{
    std::array<int, 2> ends{};
    CheckCall(pipe2(ends.data(), O_CLOEXEC) == 0, "cannot open a pipe to a worker");
    const pid_t parent = getpid();
    m_pid = split ? split() : fork();
    if (m_pid == 0)
    {
        RunChild(work, request, ends[1], parent);
    }
    close(ends[1]);
    m_pipe = ends[0];
    if (m_pid < 0)
    {
        close(m_pipe);
    }
    CheckCall(m_pid > 0, "cannot start a worker");
    fcntl(m_pipe, F_SETFL, O_NONBLOCK);
}

Worker::~Worker()
{
    if (m_pid > 0)
    {
        kill(m_pid, SIGKILL);
        while (waitpid(m_pid, nullptr, 0) < 0 && errno == EINTR)
        {
        }
    }
    close(m_pipe);
}

void
Worker::Wait(const std::vector<const Worker*>& workers, int milliseconds)
{
    std::vector<pollfd> pipes;
    pipes.reserve(workers.size());
    for (const Worker* worker : workers)
    {
        pipes.push_back({worker->m_pipe, POLLIN, 0});
    }
    CheckCall(poll(pipes.data(), pipes.size(), milliseconds) >= 0 || errno == EINTR,
              "cannot wait for the workers");
}

std::vector<Message>
Worker::Read()
{
    std::array<char, 1 << 16> buffer;
    ssize_t size = 0;
    while ((size = read(m_pipe, buffer.data(), buffer.size())) > 0)
    {
        m_bytes.append(buffer.data(), size);
    }
    CheckCall(size == 0 || errno == EAGAIN || errno == EINTR, "cannot read from a worker");
    std::vector<Message> messages;
    for (size_t length = 0;
         m_bytes.copy(reinterpret_cast<char*>(&length), sizeof(length)) == sizeof(length) &&
         m_bytes.size() - sizeof(length) >= length;)
    {
        messages.push_back(
            Message::Unpack(std::string_view(m_bytes).substr(sizeof(length), length)));
        m_bytes.erase(0, sizeof(length) + length);
        if (messages.back().kind == Message::Kind::STAGE)
        {
            m_stage = std::move(messages.back().text);
            messages.pop_back();
        }
    }
    if (size == 0 && (messages.empty() || !messages.back().IsLast()))
    {
        messages.push_back({Message::Kind::FAILED, Reap()});
    }
    return messages;
}

std::string
Worker::Reap()
{
    int status = 0;
    rusage usage{};
    wait4(std::exchange(m_pid, 0), &status, 0, &usage);
    const std::string where = " at " + std::to_string(usage.ru_maxrss / 1024) + " MB" +
                              (m_stage.empty() ? "" : " while " + m_stage);
    if (WIFSIGNALED(status))
    {
        return strsignal(WTERMSIG(status)) +
               (WTERMSIG(status) == SIGKILL ? ", as by the kernel when it is out of memory," + where
                                            : "");
    }
    const int code = WEXITSTATUS(status);
    return code == NO_MEMORY_STATUS   ? "out of memory" + where
           : code == NO_THREAD_STATUS ? "out of memory or of threads" + where
                                      : "it exited with " + std::to_string(code);
}

} // namespace ns3::uwb
