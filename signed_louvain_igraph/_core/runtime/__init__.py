"""What every kernel runs on: interruption, threads, random numbers and prefetching."""
