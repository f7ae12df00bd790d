#include "bench/timing/shim.h"

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

namespace {

class Silence : public benchmark::BenchmarkReporter {
    bool ReportContext(const Context & /*context*/) override {
        return true;
    }
    void ReportRuns(const std::vector<Run> & /*runs*/) override {
    }
};

void Measure(benchmark::State &state, const hst_benchmark *entry) {
    if (entry->announce != nullptr) {
        entry->announce(entry->context);
    }
    if (entry->iterations > 1) {
        benchmark::DoNotOptimize(entry->body(entry->context));
    }
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(entry->body(entry->context));
    }
}

} // namespace

int hst_run_benchmarks(const hst_benchmark *benchmarks, size_t count, int repetitions,
                       const char *json_path) try {
    std::string words[] = {"haystat", "--benchmark_enable_random_interleaving=true",
                           "--benchmark_filter=.", "--benchmark_out_format=json",
                           std::string("--benchmark_out=") + json_path};
    std::vector<char *> argv;
    for (std::string &word : words) {
        argv.push_back(word.data());
    }
    int argc = static_cast<int>(argv.size());
    benchmark::Initialize(&argc, argv.data());
    for (size_t i = 0; i < count; i++) {
        benchmark::RegisterBenchmark(benchmarks[i].name, Measure, &benchmarks[i])
            ->Iterations(benchmarks[i].iterations)
            ->Repetitions(repetitions)
            ->UseRealTime();
    }
    Silence silence;
    return benchmark::RunSpecifiedBenchmarks(&silence) == count ? 0 : 1;
} catch (...) {
    return 1;
}
