# Completion of scc for fish: scc completion fish > ~/.config/fish/completions/scc.fish
function __scc_complete
    set -lx SCC_COMPLETE_LINE (commandline -cp | string join ' ')
    for line in (command scc completion 2>/dev/null)
        set -l fields (string split \t -- $line)
        switch $fields[1]
            case word
                printf '%s\t%s\n' $fields[2] "$fields[3]"
            case files
                set -l token (commandline -ct)
                set -l before (string match -r -- '^.*=' "$token")
                for path in (__fish_complete_path (string replace -r -- '^.*=' '' "$token"))
                    printf '%s%s\n' "$before" $path
                end
        end
    end
end
complete -c scc -f -a '(__scc_complete)'
