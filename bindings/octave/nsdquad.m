function [value, info] = nsdquad(varargin)
%NSDQUAD Highly oscillatory integrals, of f(x) exp(i omega g(x)) over a domain, with proven digits.
%   VALUE = NSDQUAD('f', 'y*cos(x)/r', 'g', 'r', 'domain', 'box(0,1,0,2)', 'omega', 1e6)
%   gives the integral as a complex double. An array of omega, or a cell array of
%   expressions, gives an array of the same shape.
%
%   The names are f, g, domain, omega, centre, poles, let (a struct of named values), file (a
%   problem file), and the command's flags with _ for -: digits, mode, abs_tol, bound,
%   jobs, timeout and so on. Without g, f is the whole integrand. Text is an expression. A
%   number, real or complex, means its exact binary value, so write '0.1' for one tenth.
%
%   The domain may be a curve, a surface, a mesh or a pair of elements. A centre on a curve or
%   a surface is best given as text, such as 'at(1, 2)', since doubles seldom lie exactly on it.
%
%   [VALUE, INFO] = NSDQUAD(...) also gives a struct for each value:
%     re, im     all of the digits, as text
%     error      their distance from the integral: a proven bound if certified, else an estimate
%     certified  true or false
%     ok         whether the accuracy was reached
%     message    if not, why
%
%   Bad input raises nsdquad:input. A shortfall in accuracy raises nsdquad:accuracy, unless
%   INFO is asked for: then it is a warning, and the best values are returned.
%   A likely slip, such as a name that nothing uses, gives the warning nsdquad:slip.
%
%   The nsdquad command must be on the PATH, or named by the environment variable NSDQUAD.

    [words, omegas] = read_arguments(varargin);
    info = repmat(read_answer(struct(), false, ''), size(omegas));
    slips = {};
    if ~isempty(omegas)
        [info(1), slips] = integrate(words, omegas{1});
    end
    % A name that any one omega uses is used.
    for rows = batches(words, omegas)
        [info(rows{1}), found] = tabulate_rows(words, omegas(rows{1}));
        if any([info(rows{1}).ok])
            slips = slips(ismember(slips, found));
        end
    end
    % A table gives only the first line of a message, and no estimate beside radii.
    for k = 1 + find(~[info(2:end).ok])
        [info(k), found] = integrate(words, omegas{k});
        slips = slips(ismember(slips, found));
    end
    for k = 1:numel(slips)
        warning('nsdquad:slip', 'nsdquad: %s', slips{k});
    end
    value = reshape(complex(str2double({info.re}), str2double({info.im})), size(omegas));
    if isempty(omegas)
        value = zeros(size(omegas));
    end

    short = find(~[info.ok], 1);
    if ~isempty(short) && nargout < 2
        error('nsdquad:accuracy', '%s', info(short).message);
    elseif ~isempty(short)
        warning('nsdquad:accuracy', '%s', info(short).message);
    end
end

% The command's arguments, and the text of each omega, which is [] if none is given.
function [words, omegas] = read_arguments(pairs)
    if mod(numel(pairs), 2) ~= 0 || ~iscellstr(pairs(1:2:end))
        error('nsdquad:input', 'nsdquad: the arguments are pairs of a name and a value');
    end
    words = {};
    omegas = {[]};
    for k = 1:2:numel(pairs)
        name = pairs{k};
        given = pairs{k + 1};
        switch name
            case {'f', 'g'}
                words = [words, {['-' name], exact_text(given)}];
            case {'domain', 'centre', 'center', 'poles'}
                words = [words, {['--' name '=' exact_text(given)]}];
            case 'omega'
                omegas = omega_texts(given);
            case 'let'
                for field = fieldnames(given)'
                    words = [words, {['--set=' field{1} '=' exact_text(given.(field{1}))]}];
                end
            case 'file'
                words = [words, {regexprep(char(given), '^-', './-')}];
            case 'bound'
                if given
                    words = [words, {'--bound'}];
                end
            otherwise
                if isnumeric(given)
                    given = sprintf('%.15g', given);
                end
                words = [words, {['--' strrep(name, '_', '-') '=' char(given)]}];
        end
    end
end

function texts = omega_texts(omegas)
    if isnumeric(omegas)
        omegas = num2cell(omegas);
    elseif ischar(omegas)
        omegas = {omegas};
    elseif ~iscell(omegas)
        omegas = cellstr(omegas);
    end
    texts = cellfun(@exact_text, omegas, 'UniformOutput', false);
end

% An expression for exactly this value; for several, a list.
function text = exact_text(given)
    if ~isnumeric(given)
        text = char(given);
    elseif ~isscalar(given)
        text = strjoin(arrayfun(@exact_text, given(:).', 'UniformOutput', false), ',');
    elseif ~isreal(given)
        text = ['(' exact_text(real(given)) ')+(' exact_text(imag(given)) ')*i'];
    elseif isinteger(given)
        text = sprintf('%d', given);
    else
        % No double has more significant digits than this.
        text = lower(sprintf('%.767g', given));
    end
end

% The indices after the first, in runs that fit a command line. A table would draw another picture.
function runs = batches(words, omegas)
    runs = {};
    if numel(omegas) > 2 && ~any(strncmp(words, '--plot=', 7))
        rows = 2:numel(omegas);
        run = floor(cumsum(cellfun(@numel, reshape(omegas(rows), 1, [])) + 1) / 60000);
        runs = arrayfun(@(k) rows(run == k), unique(run), 'UniformOutput', false);
    end
end

% One table, on all cores. If it is refused, no row is ok.
function [info, slips] = tabulate_rows(words, omegas)
    info = repmat(read_answer(struct(), false, ''), size(omegas));
    slips = {};
    % A comma would make two rows of one omega.
    if any(cellfun(@(omega) any(omega == ','), omegas))
        return
    end
    [~, output, ~, slips] = run_command('table', [words, {['--vary=omega=' strjoin(omegas(:).', ',')]}]);
    lines = regexp(output, '[^\n]*\n', 'match');
    for k = 1:numel(lines)
        answer = jsondecode(lines{k});
        answer.certified = isfield(answer, 'radius');
        if strcmp(answer.status, 'ok') && ~(answer.certified && isempty(answer.radius))
            info(k) = read_answer(answer, true, '');
        end
    end
end

function [info, slips] = integrate(words, omega)
    if ischar(omega)
        words = [words, {['--omega=' omega]}];
    end
    [status, output, message, slips] = run_command('integrate', words);
    if status == 2
        error('nsdquad:input', '%s', message);
    end
    answer = struct();
    if ~isempty(strtrim(output))
        answer = jsondecode(output);
    end
    info = read_answer(answer, status == 0, message);
end

function [status, output, message, slips] = run_command(name, words)
    program = getenv('NSDQUAD');
    if isempty(program)
        program = 'nsdquad';
    end
    errors = tempname();
    fclose(fopen(errors, 'w'));
    remover = onCleanup(@() delete(errors));
    quoted = cellfun(@quote, [{program, name, '--json'}, words], 'UniformOutput', false);
    [status, output] = system([strjoin(quoted, ' ') ' 2>' quote(errors)]);
    [message, slips] = split_off_warnings(fileread(errors));
    if ~any(status == [0, 2, 3])
        error('nsdquad:command', 'nsdquad: the command ended with status %d: %s', status, message);
    end
end

% The command's warnings come first, one to a line.
function [message, slips] = split_off_warnings(message)
    prefix = 'nsdquad: warning: ';
    slips = {};
    while strncmp(message, prefix, numel(prefix))
        [first, message] = strtok(message, sprintf('\n'));
        slips{end + 1} = first(numel(prefix) + 1:end);
        message = strtrim(message);
    end
    message = strtrim(message);
end

function quoted = quote(word)
    quoted = ['''' strrep(word, '''', '''\''''') ''''];
end

function info = read_answer(answer, ok, message)
    info = struct('re', 'nan', 'im', 'nan', 'error', Inf, 'certified', false, 'ok', ok, 'message', message);
    if ~isfield(answer, 're') || isempty(answer.re)
        return
    end
    info.re = answer.re;
    info.im = answer.im;
    info.certified = answer.certified;
    if answer.certified
        % Rounded up, so that it stays a bound.
        radius = str2double(answer.radius);
        info.error = radius + eps(radius);
    else
        info.error = str2double(answer.estimate);
    end
end
