# Completion for fish. The program says what may follow.
function __strew_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    set -l lines ($words[1] --complete $words[2..] "$word" 2>/dev/null)
    set -l before (string match -r -- '^.*=' "$word")
    set -l path (string replace -r -- '^.*=' '' "$word")
    switch "$lines[1]"
        case files
            printf '%s\n' "$before"(__fish_complete_path "$path")
        case folders
            printf '%s\n' "$before"(__fish_complete_directories "$path")
        case configs
            __fish_complete_path "$word" | string match -re '(\.ya?ml|\.json|/)(\t|$)'
        case words
            printf '%s\n' $lines[2..]
    end
end
complete -c strew -c strew-mpi -f -a '(__strew_complete)'
